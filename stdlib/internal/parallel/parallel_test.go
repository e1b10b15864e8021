package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"
)

func TestAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, threads := range []int{1, 2, 8} {
		runtime.GOMAXPROCS(threads)
		visits := make([]int, 1003)
		err := Blocks(t.Context(), len(visits), 10, func(lo, hi int) error {
			for i := lo; i < hi; i++ {
				visits[i]++
			}
			return nil
		})
		for i, n := range visits {
			if n != 1 || err != nil {
				t.Fatalf("%d threads: item %d ran %d times, error %v", threads, i, n, err)
			}
		}
		_, err = Map(t.Context(), 1000, func(i int) (int, error) {
			if i >= 40 {
				return 0, fmt.Errorf("item %d", i)
			}
			return i, nil
		})
		if err == nil || err.Error() != "item 40" {
			t.Errorf("%d threads: error %v, want that of item 40", threads, err)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var ran atomic.Int64
	err := For(ctx, 1e6, func(int) error { ran.Add(1); cancel(); return nil })
	if !errors.Is(err, context.Canceled) || int(ran.Load()) > runtime.GOMAXPROCS(0) {
		t.Errorf("error %v after %d items", err, ran.Load())
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != 3 {
			t.Errorf("recovered %v, want 3", got)
		}
	}()
	_ = For(t.Context(), 100, func(i int) error {
		if i >= 3 {
			panic(i)
		}
		return nil
	})
}
