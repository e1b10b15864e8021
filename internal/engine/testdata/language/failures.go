package main

import "fmt"

func try(name string, f func()) {
	defer func() { fmt.Println(name, recover()) }()
	f()
}

type grid struct{ cells [3]int }

var nowhere *int

func main() {
	var array *[3]int
	var g *grid
	var rows [][2]string
	calls := 0
	next := func() *[3]int { calls++; return nil }
	ready := make(chan [2]int, 1)
	// cell
	try("address of nothing", func() { fmt.Println(&*nowhere) })
	try("indices of a nil array", func() {
		for i := range *array {
			fmt.Print(i)
		}
		for i := range g.cells {
			fmt.Print(i)
		}
		for range rows[7] {
			fmt.Print("r")
		}
		var last any
		for last = range [3]int(*array) {
		}
		fmt.Printf("%T %[1]v ", last)
	})
	try("values of a nil array", func() {
		for i, v := range *array {
			fmt.Print(i, v)
		}
	})
	try("a blank second variable", func() {
		for i, _ := range g.cells {
			fmt.Print(i)
		}
	})
	try("an array from a call", func() {
		for i := range next() {
			fmt.Print(i, calls)
		}
	})
	try("an array from a channel", func() {
		ready <- [2]int{}
		for i := range <-ready {
			fmt.Print(i, len(ready))
		}
	})
	try("an unsigned index", func() {
		var i uint
		fmt.Println(rows[i-1])
	})
	try("a negative index", func() { fmt.Println(rows[calls-2]) })
}
