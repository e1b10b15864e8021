package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

type guard struct{ name string }

func (g guard) rescue() { fmt.Println(g.name, recover()) }
func indirect()         { fmt.Println("indirect", func() any { return recover() }()) }

func attempt(f func()) (err error) {
	defer func() {
		r := recover()
		_, isRuntime := r.(runtime.Error)
		err = fmt.Errorf("%v %v", r, isRuntime)
	}()
	f()
	return nil
}

func unnamed() (int, string) {
	defer func() { _ = recover() }()
	defer panic("late")
	return 4, "kept"
}

func count(yield func(int) bool) {
	defer fmt.Println("iterator done")
	for i := 0; yield(i); i++ {
	}
}

func find() (found int) {
outer:
	for i := range count {
		defer fmt.Println("deferred in loop", i)
		for j := range count {
			if j > i {
				continue outer
			}
			if i == 2 {
				return 10*i + j
			}
		}
	}
	return -1
}

func rotate(n int) (a, b, c int) {
	a, b, c = 1, 2, 3
	for range n {
		a, b, c = b, c, a
	}
	return c, a, b
}

func main() {
	fmt.Println(unnamed())
	fmt.Println(find())
	fmt.Println(rotate(4))
	var rescuer interface{ rescue() } = &guard{"through an interface"}
	bound := guard{"bound"}.rescue
	var none *guard
	for _, f := range []func(){
		func() { defer rescuer.rescue(); panic(1) },
		func() { defer bound(); panic(2) },
		func() { defer indirect(); panic(3) },
		func() { defer func() { fmt.Println(attempt(func() { panic("inner") })) }(); panic(4) },
		func() { panic(nil) },
		func() { none.rescue() },
		func() { var c chan int; close(c) },
		func() { c := make(chan int); close(c); c <- 1 },
		func() { _ = map[any]int{}[[]int{}] },
		func() { n := -1; _ = make([]int, n) },
		func() { var s fmt.Stringer; _ = s.String },
		func() { var f func(); defer f(); fmt.Println("before nil defer") },
		func() {
			for range func(yield func() bool) { yield(); yield() } {
				break
			}
		},
	} {
		fmt.Println(attempt(f))
	}
	// cell
	next, stop := iter.Pull(count)
	fmt.Println(next())
	fmt.Println(next())
	stop()
	fmt.Println(next())
	// cell
	done, results := make(chan struct{}), make(chan error, 1)
	go func() {
		defer close(done)
		defer func() { results <- errors.New("exited") }()
		runtime.Goexit()
	}()
	<-done
	var never chan string
	select {
	case s := <-never:
		fmt.Println(s)
	case never <- "x":
	case err, ok := <-results:
		fmt.Println(err, ok, len(results), cap(results))
	}
	select {
	case <-results:
	default:
		fmt.Println("empty")
	}
	// cell
	var group sync.WaitGroup
	var lock sync.RWMutex
	var calls atomic.Int64
	ready, total := sync.NewCond(&lock), 0
	for i := range 20 {
		group.Go(func() {
			lock.Lock()
			defer lock.Unlock()
			for total != i {
				ready.Wait()
			}
			total++
			calls.Add(1)
			ready.Broadcast()
		})
	}
	group.Wait()
	limited, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	<-limited.Done()
	cancel()
	fired := make(chan int)
	time.AfterFunc(0, func() { fired <- total })
	fmt.Println(<-fired, calls.Load(), limited.Err(), sync.OnceValue(func() int { return 7 })())
}
