// What the compiler does where the language leaves the order of reads and calls open.
package main

import "fmt"

type point struct{ X, Y, Z int }

var (
	n     = 1
	list  = []int{1, 2, 3}
	table = map[string]int{"a": 1}
	at    = point{1, 2, 3}
	text  = "a"
)

func bump() int {
	n *= 2
	list = append([]int{n}, list...)
	table["a"]++
	at.X++
	text += "b"
	return n
}

type stack struct{ items []int }

func (s *stack) pop() int {
	top := s.items[len(s.items)-1]
	s.items = s.items[:len(s.items)-1]
	return top
}

func both() (int, int) { return n, bump() }

func locals() {
	x, p, ok := 1, point{1, 2, 3}, false
	change := func() int { x++; p.X++; ok = !ok; return x }
	fmt.Println(x, p, p.X, ok, change())
	fmt.Println(x+change(), x*change()+x, []int{x, change(), x})
	y := x
	change()
	fmt.Println(y, x)
	x += change()
	fmt.Println(x, float64(x), change())
}

func main() {
	fmt.Println(n, bump(), n)
	fmt.Println(n+bump(), bump()+n)
	fmt.Println(list[0], len(list), bump(), len(list))
	fmt.Println(table["a"], bump(), at, at.X, text)
	fmt.Println(point{n, bump(), n}, []int{n, bump()}, &point{X: n, Y: bump()})
	fmt.Println(list[:1], bump())
	fmt.Println(both())
	// cell
	list[0] = bump()
	list[1] += bump()
	n += bump()
	fmt.Println(list, n, text+fmt.Sprint(bump()))
	s := stack{[]int{1, 2, 3}}
	fmt.Println(s.items, s.pop(), len(s.items), s.pop(), s)
	before := n
	after := bump()
	fmt.Println(before, after)
	if n < bump() {
		fmt.Println("read first")
	}
	locals()
}
