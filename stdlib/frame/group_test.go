package frame_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/gustnb/gust/stdlib/frame"
)

// Keys both on and off a grid, so that each way of ranking is tried.
func someKeys(t *rapid.T, n int) []int64 {
	pool := rapid.SliceOfN(rapid.OneOf(rapid.Int64Range(-9, 9), rapid.Int64Range(-math.MaxInt64, math.MaxInt64)), 1, 6).Draw(t, "pool")
	if step := rapid.Int64Range(0, 1e12).Draw(t, "step"); step%2 == 0 {
		for i := range pool {
			pool[i] = pool[i]%50*step + 7
		}
	}
	return rapid.SliceOfN(rapid.SampledFrom(pool), n, n).Draw(t, "keys")
}

func counting(n int) []int {
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	return rows
}

func TestSortAgreesWithTheStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 80).Draw(t, "n")
		a, s := someKeys(t, n), rapid.SliceOfN(rapid.StringMatching("[a-c]{1,2}"), n, n).Draw(t, "s")
		x := rapid.SliceOfN(rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, math.Copysign(0, -1), math.Inf(-1)})), n, n).Draw(t, "x")
		want := counting(n)
		f := must(frame.New(frame.Col("a", a), frame.Col("s", s), frame.Col("x", x), frame.Col("row", want)))
		slices.SortStableFunc(want, func(i, j int) int {
			return cmp.Or(cmp.Compare(a[i], a[j]), cmp.Compare(s[j], s[i]), cmp.Compare(x[i], x[j]))
		})
		if got := must(must(f.Sort("a", "-s", "x")).Ints("row")); !slices.Equal(got, want) {
			t.Errorf("got %v; want %v", got, want)
		}
	})
}

func TestSummariesAgreeWithGonum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 60).Draw(t, "n")
		keys := someKeys(t, n)
		x := rapid.SliceOfN(rapid.OneOf(rapid.Float64Range(-100, 100), rapid.Just(math.NaN())), n, n).Draw(t, "x")
		groups := map[int64][]float64{}
		for i, k := range keys {
			groups[k] = slices.DeleteFunc(append(groups[k], x[i]), math.IsNaN)
		}
		got := must(must(must(frame.New(frame.Col("k", keys), frame.Col("x", x))).GroupBy("k").Agg(
			frame.Count("x"), frame.Sum("x"), frame.Mean("x"), frame.SD("x"), frame.Min("x"), frame.Max("x"), frame.First("x"), frame.Last("x"), frame.Median("x"))).Matrix())
		for row, k := range slices.Sorted(maps.Keys(groups)) {
			v := groups[k]
			want := append([]float64{float64(k), 0}, slices.Repeat([]float64{math.NaN()}, 8)...)
			if m, sorted := len(v), slices.Sorted(slices.Values(v)); m > 0 {
				want = []float64{float64(k), float64(m), floats.Sum(v), stat.Mean(v, nil), stat.StdDev(v, nil), sorted[0], sorted[m-1], v[0], v[m-1], (sorted[m/2] + sorted[(m-1)/2]) / 2}
			}
			if !slices.EqualFunc(got.RawRowView(row), want, near) {
				t.Errorf("got %v; want %v", got.RawRowView(row), want)
			}
		}
	})
}

func TestSumsKeepSmallTermsAndInfinities(t *testing.T) {
	holds(t, must(table("k,x|a,1e17|a,1|a,-1e17|b,inf|b,1|,2").GroupBy("k").Sum()), "k,x|a,1|b,+Inf|,2")
}

func TestGroupsByMonthWithOwnFunctions(t *testing.T) {
	f := table("t,p,q|2023-01-05,1,2|2023-03-01,2,3|2023-03-09,4,1|2024-01-07,5,2")
	revenue := func(g *frame.Frame) (float64, error) {
		return floats.Dot(must(g.Floats("p")), must(g.Floats("q"))), nil
	}
	holds(t, must(f.GroupBy("month(t)").Summarize("r", revenue)), "month,r|1,12|3,10")
	holds(t, must(f.Resample("t", "month").Summarize("r", revenue)).Head(3), "t,r|2023-01-01T00:00:00Z,2|2023-02-01T00:00:00Z,|2023-03-01T00:00:00Z,10")
	holds(t, must(f.GroupBy("dear = p >= 4").Apply(func(g *frame.Frame) (*frame.Frame, error) { return g.Tail(1).Select("q") })), "dear,q|false,3|true,2")
	holds(t, must(must(f.GroupBy("year(t)").Transform(frame.Max("p"))).Select("p_max")), "p_max|4|4|4|5")
}

func TestJoinsAgreeWithNestedLoops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := someKeys(t, 30)
		a, b := keys[:rapid.IntRange(0, 20).Draw(t, "n")], slices.Compact(slices.Sorted(slices.Values(keys[25:])))
		if rapid.Bool().Draw(t, "swap") {
			a, b = b, a
		}
		left, right := must(frame.New(frame.Col("k", a), frame.Col("i", counting(len(a))))), must(frame.New(frame.Col("k", b), frame.Col("j", counting(len(b)))))
		var inner, withLeft, rightOnly [][3]string
		for i, x := range a {
			for j, y := range b {
				if row := [3]string{fmt.Sprint(x), fmt.Sprint(i), fmt.Sprint(j)}; x == y {
					inner, withLeft = append(inner, row), append(withLeft, row)
				}
			}
			if !slices.Contains(b, x) {
				withLeft = append(withLeft, [3]string{fmt.Sprint(x), fmt.Sprint(i)})
			}
		}
		for j, y := range b {
			if !slices.Contains(a, y) {
				rightOnly = append(rightOnly, [3]string{fmt.Sprint(y), "", fmt.Sprint(j)})
			}
		}
		outer := slices.Concat(withLeft, rightOnly)
		slices.SortStableFunc(outer, func(p, q [3]string) int {
			var x, y int64
			must(fmt.Sscan(p[0]+" "+q[0], &x, &y))
			return cmp.Compare(x, y)
		})
		for f, rows := range map[*frame.Frame][][3]string{must(left.Join(right, "k")): inner, must(left.LeftJoin(right, "k")): withLeft, must(left.OuterJoin(right, "k")): outer} {
			want := "k,i,j"
			for _, r := range rows {
				want += "|" + r[0] + "," + r[1] + "," + r[2]
			}
			holds(t, f, want)
		}
	})
}

func TestJoinKeys(t *testing.T) {
	holds(t, must(table("k,a|4,x|5,y").Join(table("k,a|4.0,z|5.5,w"), "k")), "k,a,a_right|4,x,z")
	holds(t, must(table("k,a|1e-7,x").Join(table("k,b|2e-7,y"), "k")), "k,a,b")
	holds(t, must(table("k,a|,x|,y|p,z").LeftJoin(table("id,b|,1|,2|p,3"), "k=id")), "k,a,b|,x,|,y,|p,z,3")
	holds(t, must(table("k,a|,1|7,2").Join(table("k,b|,3|7,4"), "k")), "k,a,b|7,2,4")
	holds(t, must(table("t,a|2024-06-01T12:00:00Z,1").Join(table("t,b|2024-06-01 13:00,2", frame.Zone("Europe/London")), "t")), "t,a,b|2024-06-01T12:00:00Z,1,2")
	refuses(t, errorOf(table("k,a|9007199254740993,1").Join(table("k,b|9007199254740992.0,1"), "k")), "too large")
}

func TestPivotUndoesMelt(t *testing.T) {
	wide := table("id,A,B|1,1.5,|2,3.5,4.5")
	long := must(wide.Melt("site", "mw", "id"))
	holds(t, long, "id,site,mw|1,A,1.5|2,A,3.5|1,B,|2,B,4.5")
	same(t, must(must(long.Sort("-mw")).Pivot("id", "site", "mw")), wide)
}
