package frame

import (
	"context"

	"github.com/gustnb/gust/stdlib/internal/parallel"
)

// inParallel runs n jobs of the given number of rows each, on threads if that pays.
func inParallel(n, rows int, job func(i int)) {
	if n < 2 || n*rows < 50_000 {
		for i := range n {
			job(i)
		}
		return
	}
	_ = parallel.For(context.Background(), n, func(i int) error { // neither fails nor is cancelled
		job(i)
		return nil
	})
}
