package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

type Set[T comparable] map[T]struct{}

func (s Set[T]) Add(x T)                 { s[x] = struct{}{} }
func sorted[T cmp.Ordered](s Set[T]) []T { return slices.Sorted(maps.Keys(s)) }

// cell
func CountBy[T any, K comparable](xs []T, key func(T) K) map[K]float64 {
	m := map[K]float64{}
	for _, x := range xs {
		m[key(x)]++
	}
	return m
}

func main() {
	type answer struct {
		group rune
		vote  string
	}
	var answers []answer
	groups, votes := Set[rune]{}, make(Set[string])
	for f := range strings.FieldsSeq("a:yes a:yes a:no b:no b:no b:yes b:no a:yes") {
		g, v, _ := strings.Cut(f, ":")
		answers = append(answers, answer{rune(g[0]), v})
		groups.Add(rune(g[0]))
		votes.Add(v)
	}

	// cell
	cells := CountBy(answers, func(a answer) answer { return a })
	rows := CountBy(answers, func(a answer) rune { return a.group })
	for _, g := range sorted(groups) {
		for _, v := range sorted(votes) {
			fmt.Printf("%c %-3s %.2f\n", g, v, cells[answer{g, v}]/rows[g])
		}
	}
}
