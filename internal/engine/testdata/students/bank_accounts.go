package main

import (
	"fmt"
	"sync"
	"sync/atomic"
)

type Account struct {
	sync.Mutex
	Owner   string
	balance int
}

func (a *Account) Deposit(n int) {
	a.Lock()
	defer a.Unlock()
	a.balance += n
}

// cell
type Savings struct {
	*Account
	Rate float64
}

func (s Savings) Accrue() { s.Deposit(int(float64(s.balance) * s.Rate)) }

func main() {
	s := Savings{&Account{Owner: "fund"}, 0.05}
	var count atomic.Int64
	var wg sync.WaitGroup
	for i := range 50 {
		wg.Go(func() {
			s.Deposit(i * 10)
			count.Add(1)
		})
	}
	wg.Wait()

	// cell
	s.Accrue()
	fmt.Println(s.Owner, s.balance, count.Load())
}
