package worker

import (
	"sync"

	"github.com/gustnb/gust/internal/notebook"
)

// fileLog gathers the files that the library opens for cells.
type fileLog struct {
	mu    sync.Mutex
	files []notebook.File
}

func (l *fileLog) connect() {}

// take returns the files read since it was last called.
func (l *fileLog) take() []notebook.File {
	l.mu.Lock()
	defer l.mu.Unlock()
	files := l.files
	l.files = nil
	return files
}
