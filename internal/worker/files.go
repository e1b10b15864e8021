package worker

import (
	"slices"
	"sync"

	"github.com/gustnb/gust/internal/notebook"
)

// fileLog gathers the files that the library reads for cells. A file that
// changed between two reads is in it twice.
type fileLog struct {
	mu       sync.Mutex
	files    []notebook.File
	reported int
}

func (l *fileLog) add(path string, _ int64, sha256 string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if f := (notebook.File{Path: path, SHA256: sha256}); !slices.Contains(l.files, f) {
		l.files = append(l.files, f)
	}
}

func (l *fileLog) all() []notebook.File {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.files)
}

// fresh returns the files added since it was last called.
func (l *fileLog) fresh() []notebook.File {
	files := l.all()[l.reported:]
	l.reported += len(files)
	return files
}
