//go:build unix

package worker

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

// bequeath passes files to a child and returns their numbers there. The child
// leads a process group of its own: a signal for the host does not reach it,
// and what it starts can be ended with it.
func bequeath(cmd *exec.Cmd, files ...*os.File) ([]string, error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	cmd.ExtraFiles = files
	numbers := make([]string, len(files))
	for i := range files {
		numbers[i] = strconv.Itoa(3 + i)
	}
	return numbers, nil
}

// adopt opens a file from the host, and keeps it from subprocesses.
func adopt(fd uintptr, name string) *os.File {
	syscall.CloseOnExec(int(fd))
	return os.NewFile(fd, name)
}

// pipeState says whether a pipe has bytes to read, and whether its readers wait
// in Go's scheduler and not in a system call.
func pipeState(pipe *os.File) (unread, parks bool) {
	if raw, err := pipe.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) {
			ready, _ := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, 0)
			flags, err := unix.FcntlInt(fd, unix.F_GETFL, 0)
			unread, parks = ready > 0, err == nil && flags&unix.O_NONBLOCK != 0
		})
	}
	return unread, parks
}

func killWithChildren(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }

func interruptChildren() { _ = syscall.Kill(-os.Getpid(), syscall.SIGINT) }

func exitWithChildren() {
	_ = syscall.Kill(-os.Getpid(), syscall.SIGKILL)
	os.Exit(0)
}
