package bulk

import "golang.org/x/sys/unix"

// adviseHugePages asks for a fault every 2 MB, not every 4 kB. Many systems give them only on request.
func adviseHugePages(memory []byte) {
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // a refusal costs only time
}
