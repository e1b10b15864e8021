//go:build unix

package kernel

import (
	"errors"
	"os"
	"strconv"
	"syscall"
	"time"
)

const launcherPoll = 250 * time.Millisecond

// WatchLauncher calls gone when the program that started the kernel has ended.
// Jupyter names it in JPY_PARENT_PID; without that, WatchLauncher does nothing.
func WatchLauncher(gone func()) {
	pid, err := strconv.Atoi(os.Getenv("JPY_PARENT_PID"))
	if err != nil || pid <= 0 {
		return
	}
	// A parent's end shows even while it is a zombie. Behind a wrapper script
	// the launcher is not the parent, and in a container it cannot be seen at all.
	parent := os.Getppid()
	exists := func() bool { return !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }
	visible := exists()
	if !visible && parent == 1 { // it ended before the kernel had started
		gone()
		return
	}
	go func() {
		for (os.Getppid() == parent || visible && parent != pid) && (!visible || exists()) {
			time.Sleep(launcherPoll)
		}
		gone()
	}()
}
