package option

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gustnb/gust/stdlib/internal/check"
	"github.com/gustnb/gust/stdlib/internal/parallel"
	"github.com/gustnb/gust/stdlib/internal/paths"
	"github.com/gustnb/gust/stdlib/internal/vec"
)

// rule estimates the value of waiting at one date, in today's money.
type rule struct {
	scales       []scale   // of the underlying, then of each variable
	coefficients []float64 // of the terms; none if no training path was in the money
}

// scale standardises a variable to slope·x + offset, so that its unit does not matter.
type scale struct{ slope, offset float64 }

func scaleOf(x []float64) scale {
	var t paths.Tally
	t.Add(x)
	if sd := t.SD(); sd > 1e-12*math.Abs(t.Mean) {
		return scale{1 / sd, -t.Mean / sd}
	}
	return scale{}
}

// workspace is one thread's memory for a block of paths.
type workspace struct {
	block                           *paths.Block
	underlying, cash, final, target []float64

	chosen []int       // the paths that could be exercised
	price  []float64   // the underlying on those
	terms  [][]float64 // the regressors on those
	first  int         // the first variable that has terms besides the underlying's
}

func (s *simulation) newWorkspace() *workspace {
	row := func() []float64 { return make([]float64, paths.BlockSize) }
	w := &workspace{block: s.scheme.NewBlock(s.plan.Antithetic), underlying: row(), cash: row(), final: row(), target: row(), price: row(), chosen: make([]int, paths.BlockSize)}
	if s.On == First {
		w.first = 1
	}
	for range 4 + 3*(s.variables-w.first) {
		w.terms = append(w.terms, row())
	}
	vec.Affine(w.terms[0], w.terms[0], 0, 1)
	return w
}

// choose picks the paths that are in the money and have not been paid.
func (w *workspace) choose(s *simulation, state [][]float64, paid []float64) {
	n := vec.Choose(s.On.of(state, w.underlying), paid, w.price, w.chosen, s.Kind.sign(), s.Strike)
	w.chosen, w.price = w.chosen[:n], w.price[:n]
}

// expand fills the terms for the chosen paths: 1, u, u², u³ for the underlying u,
// and y, y², u·y for each other variable y.
func (w *workspace) expand(state [][]float64, scales []scale) {
	n := len(w.chosen)
	for k := range w.terms {
		w.terms[k] = w.terms[k][:n]
	}
	u, u2, u3, first := w.terms[1][:n], w.terms[2][:n], w.terms[3][:n], scales[0]
	vec.Affine(u, w.price, first.slope, first.offset)
	copy(u2, u)
	vec.Grow(u2, u, 1, 0, 0)
	copy(u3, u2)
	vec.Grow(u3, u, 1, 0, 0)
	for v := w.first; v < len(state); v++ {
		terms, s := w.terms[4+3*(v-w.first):], scales[v+1]
		for k, i := range w.chosen {
			y := s.slope*state[v][i] + s.offset
			terms[0][k], terms[1][k], terms[2][k] = y, y*y, y*u[k]
		}
	}
}

// exercise sets cash on the chosen paths whose payoff beats waiting.
func (w *workspace) exercise(s *simulation, r rule, date int, cash []float64) {
	if r.coefficients == nil {
		return
	}
	waiting, slope := w.target[:len(w.chosen)], s.Kind.sign()*s.discount(date)
	clear(waiting)
	for k, c := range r.coefficients {
		vec.AddScaled(waiting, w.terms[k], c)
	}
	for k, i := range w.chosen {
		now := slope * (w.price[k] - s.Strike)
		// A choice between integers compiles to a move, with no branch to mispredict.
		best, exercised := math.Float64bits(cash[i]), math.Float64bits(now)
		if now > waiting[k] {
			best = exercised
		}
		cash[i] = math.Float64frombits(best)
	}
}

// crossProducts writes a row for each term: its products with the terms up to
// itself, and last with the cash that waiting brought.
func (w *workspace) crossProducts(sums, cash []float64) {
	target, width := w.target[:len(w.chosen)], len(w.terms)+1
	for k, i := range w.chosen {
		target[k] = cash[i]
	}
	for a, term := range w.terms {
		for b, other := range w.terms[:a+1] {
			sums[a*width+b] = vec.Dot(term, other)
		}
		sums[a*width+width-1] = vec.Dot(term, target)
	}
}

// learn returns the rule for each date but the last, working back on n stored paths.
func (s *simulation) learn(ctx context.Context, n int) ([]rule, error) {
	if n == 0 {
		return nil, nil
	}
	blocks := paths.Blocks(n)
	stored, cash := make([][][][]float64, blocks), make([][]float64, blocks) // stored[block][date][variable][path]
	err := parallel.ForWith(ctx, blocks, s.newWorkspace, func(w *workspace, block int) error {
		lo, hi := paths.Span(block, n)
		w.block.Reset(hi-lo, s.plan.Seed, training, block)
		rows := slices.Collect(slices.Chunk(make([]float64, s.Dates*s.variables*(hi-lo)), hi-lo))
		stored[block], cash[block] = slices.Collect(slices.Chunk(rows, s.variables)), make([]float64, hi-lo)
		for _, kept := range stored[block] {
			state, err := s.advance(ctx, w.block)
			if err != nil {
				return err
			}
			for v := range kept {
				copy(kept[v], state[v])
			}
		}
		s.expire(cash[block], s.On.of(stored[block][s.Dates-1], w.underlying))
		s.task.Add(hi - lo)
		return nil
	})
	if err != nil {
		return nil, err
	}

	// Each group of blocks keeps one workspace through all the dates.
	spaces := make([]*workspace, min(blocks, 32))
	for g := range spaces {
		spaces[g] = s.newWorkspace()
	}
	terms, unpaid := len(spaces[0].terms), make([]float64, paths.BlockSize)
	sums := slices.Collect(slices.Chunk(make([]float64, blocks*terms*(terms+1)), terms*(terms+1)))
	rules := make([]rule, s.Dates-1)
	for date := s.Dates - 2; date >= 0; date-- {
		rules[date].scales = []scale{scaleOf(s.On.of(stored[0][date], spaces[0].underlying))}
		for _, x := range stored[0][date] {
			rules[date].scales = append(rules[date].scales, scaleOf(x))
		}
		err := parallel.For(ctx, len(spaces), func(g int) error {
			for w, block := spaces[g], g; block < blocks; block += len(spaces) {
				if later := date + 1; later < len(rules) {
					w.choose(s, stored[block][later], unpaid)
					w.expand(stored[block][later], rules[later].scales)
					w.exercise(s, rules[later], later, cash[block])
				}
				w.choose(s, stored[block][date], unpaid)
				w.expand(stored[block][date], rules[date].scales)
				w.crossProducts(sums[block], cash[block])
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		for _, more := range sums[1:] {
			floats.Add(sums[0], more)
		}
		if !check.IsFinite(floats.Sum(sums[0])) {
			return nil, check.All("option", paths.ErrOverflow)
		}
		rules[date].coefficients = regress(mat.NewDense(terms, terms+1, sums[0]))
	}
	return rules, nil
}

// regress solves the normal equations that crossProducts wrote. Terms that repeat
// others get no weight of their own, and with few paths only the mean is fitted.
func regress(sums *mat.Dense) []float64 {
	terms, _ := sums.Dims()
	n := sums.At(0, 0)
	if n == 0 {
		return nil
	}
	mean := []float64{sums.At(0, terms) / n}
	if n < float64(3*terms) {
		return mean
	}
	norms, gram, right := make([]float64, terms), mat.NewSymDense(terms, nil), mat.NewVecDense(terms, nil)
	for a := range terms {
		if square := sums.At(a, a); square > 0 {
			norms[a] = 1 / math.Sqrt(square)
		}
		for b := range a + 1 {
			gram.SetSym(a, b, sums.At(a, b)*norms[a]*norms[b])
		}
		right.SetVec(a, sums.At(a, terms)*norms[a])
	}
	var svd mat.SVD
	if !svd.Factorize(gram, mat.SVDThin) {
		return mean
	}
	var solution mat.VecDense
	svd.SolveVecTo(&solution, right, svd.Rank(1e-12))
	floats.Mul(norms, solution.RawVector().Data)
	return norms
}
