package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

type Number interface {
	~int | ~int64 | ~float64
}

func Sum[T Number](xs ...T) (s T) {
	for _, x := range xs {
		s += x
	}
	return
}
func Mean[S ~[]T, T Number](xs S) float64 { return float64(Sum(xs...)) / float64(len(xs)) }

// cell
func Map[T, U any](xs []T, f func(T) U) []U {
	var out []U
	for _, x := range xs {
		out = append(out, f(x))
	}
	return out
}

// cell
type Euro float64

func (e Euro) String() string { return "€" + strconv.FormatFloat(float64(e), 'f', 2, 64) }

func main() {
	costs := []Euro{1.5, 2.25, 10}
	fmt.Println(Sum(costs...), Mean(costs), Sum(1, 2.5), Sum[int]())

	// cell
	fmt.Println(strings.Join(Map(costs, Euro.String), "; "))
	fmt.Println(Mean(Map([]string{"ab", "c"}, func(s string) int { return len(s) })))
	fmt.Println(Map([]float64{1, 4}, math.Sqrt), Sum(time.Hour, time.Minute))
}
