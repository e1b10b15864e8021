// The generic functions of slices, maps and cmp, on seeded random input.
package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

type item struct{ Key, Order int }
type items []item
type level float64

func byKey(a, b item) int { return cmp.Compare(a.Key, b.Key) }

func show(f func() any) {
	defer func() {
		if r := recover(); r != nil {
			fmt.Println("panic:", r)
		}
	}()
	fmt.Printf("%#v\n", f())
}

func main() {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 40 {
		var list items
		var levels []level
		for i := range round * round / 20 {
			list = append(list, item{random.IntN(5), i})
			levels = append(levels, []level{0, level(math.Copysign(0, -1)), 1, -2, 3, level(math.NaN())}[random.IntN(5+round%2)])
		}
		i, j := random.IntN(len(list)+2), random.IntN(len(list)+2)
		// Each edit shows its result, and what it left in the memory that it was given.
		edit := func(f func(items) items) {
			memory := append(make(items, 0, len(list)+2), list...)
			show(func() any { return [2]items{f(memory), memory[:cap(memory)]} })
		}
		edit(func(s items) items { return slices.Insert(s, i, s[:min(j, len(s))]...) })
		edit(func(s items) items { return slices.Delete(s, i, j) })
		edit(func(s items) items {
			return slices.Replace(s, min(i, j, len(s)), min(max(i, j), len(s)), item{9, 9}, item{8, 8})
		})
		edit(func(s items) items { return slices.DeleteFunc(s, func(x item) bool { return x.Key == 1 }) })
		edit(func(s items) items { return slices.CompactFunc(s, func(a, b item) bool { return a.Key == b.Key+1 }) })
		edit(func(s items) items { slices.SortFunc(s, byKey); return s })
		edit(func(s items) items { slices.SortStableFunc(s, byKey); slices.Reverse(s); return s })
		show(func() any { return []item{slices.MinFunc(list, byKey), slices.MaxFunc(list, byKey)} })
		show(func() any { return []level{slices.Min(levels), slices.Max(levels)} })
		show(func() any {
			return []items{slices.Clone(list), slices.Concat(list, nil, list), slices.Repeat(list, i%3), slices.Clip(list)}
		})
		show(func() any { return slices.Collect(slices.Chunk(list, j)) })
		sorted := slices.Sorted(slices.Values(levels))
		at, found := slices.BinarySearch(sorted, 1)
		fmt.Println(sorted, at, found, slices.IsSorted(levels), slices.Index(levels, 3), slices.Contains(list, item{1, 1}), cap(slices.Grow(slices.Clip(list), i)))
		fmt.Println(slices.Compare(levels, sorted), slices.Equal(levels, slices.Clone(levels)), slices.Compact(sorted), cmp.Or(levels...))
		byOrder := maps.Collect(slices.Backward(list))
		clone := maps.Clone(byOrder)
		maps.DeleteFunc(clone, func(k int, v item) bool { return v.Key == 4 })
		fmt.Println(clone, maps.Equal(clone, byOrder), slices.Sorted(maps.Keys(clone)), len(slices.SortedFunc(maps.Values(clone), byKey)))
	}
}
