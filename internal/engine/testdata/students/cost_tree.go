package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
)

type Node struct {
	Name     string
	Cost     float64
	Children []*Node `json:",omitempty"`
}

func (n *Node) Total() float64 {
	if n == nil {
		return 0
	}
	t := n.Cost
	for _, c := range n.Children {
		t += c.Total()
	}
	return t
}

// cell
func (n *Node) Walk(yield func(int, *Node) bool) {
	if !yield(0, n) {
		return
	}
	for _, c := range n.Children {
		for depth, d := range c.Walk {
			if !yield(depth+1, d) {
				return
			}
		}
	}
}

func main() {
	root := &Node{Name: "firm", Children: []*Node{{"sales", 5, []*Node{{Name: "ads", Cost: 2}}}, {"it", 7, nil}}}
	for depth, n := range root.Walk {
		fmt.Println(strings.Repeat("  ", depth)+n.Name, n.Total())
	}

	// cell
	json.NewEncoder(os.Stdout).Encode(root)
	fmt.Println((*Node)(nil).Total())
}
