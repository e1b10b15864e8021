package frontier

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gustnb/gust/stdlib/internal/vec"
)

// The tolerances hold for a problem scaled so that the largest variance and the
// largest absolute mean are about 1.
const (
	// ridge is added to the factor's diagonal, just above its rounding. A direction with no
	// curvature, as between two sites that move as one, is then followed to the nearest bound.
	ridge      = 1e-14
	flatSlope  = 1e-13 // a reduced cost that changes more slowly is constant
	stillShare = 1e-12 // a weight that moves at less than this share of the fastest is still
	touching   = 2e-15 // a smaller gap is none, so that ties are exact
	nudge      = 1e-12
	infeasible = 1e-10 // the most by which the shares may be missed
)

// solver follows the minimum of ½w'Σw + (c + t·slope)'w as t rises, subject to
// Aw = shares and the bounds. Three such walks make a frontier: to a feasible mix,
// to the least variance, and from there to the highest mean.
//
// After the sites comes a slack for each constraint. Slacks end the first walk at
// zero, and stay free only where the constraints would otherwise be dependent.
// The factor is of Σ + A'A over the free variables, which is positive definite
// whenever the minimum over them is unique, even if Σ is singular.
//
// Weights and costs are carried from step to step, not solved for afresh. Their
// error is then rounding times the distance moved, however ill-conditioned Σ is.
type solver struct {
	*scaled
	columns      [][]float64 // of A, one for each variable
	lower, upper []float64
	factor       factor
	free         []int
	side         []float64 // +1 at the lower bound, -1 at the upper, 0 if free

	t                    float64
	weights, cost, duals []float64 // cost is the gradient plus A'duals: 0 where free
	risk                 []float64 // Σw

	// Their rates of change with t. move is in the order of free.
	slope, move, riskRate, dualRate []float64

	basis, triangle [][]float64 // QR of factor.solved
	shift           []float64
	freeSites       []int
	siteMove        []float64
}

func newSolver(p *scaled) *solver {
	n, m := len(p.mean), len(p.shares)
	long, short := matrix(10, n+m), matrix(3, m)
	return &solver{scaled: p, columns: matrix(n+m, m), factor: newFactor(n+m, m),
		free: make([]int, 0, n+m), freeSites: make([]int, 0, n), basis: matrix(m, n+m), triangle: matrix(m, m),
		lower: long[0], upper: long[1], side: long[2], weights: long[3], cost: long[4], risk: long[5],
		slope: long[6], move: long[7], riskRate: long[8], siteMove: long[9], duals: short[0], dualRate: short[1], shift: short[2]}
}

var errInfeasible = errors.New("frontier: no weights within the bounds add up to 1 and give every group its share")

// trace fills a path from the least variance to the highest mean, or with a sign of -1 to the lowest.
func (s *solver) trace(ctx context.Context, path *path, sign float64) error {
	if err := s.findFeasible(ctx); err != nil {
		return err
	}
	// Costs that hold each bound variable where it is, and that fade to the true ones at t = 1.
	for j := range s.cost {
		s.cost[j] = s.side[j] * (1 + float64(j)/float64(len(s.cost)))
		s.slope[j] = s.risk[j] - s.cost[j]
	}
	clear(s.duals)
	if err := s.walk(ctx, 1, nil); err != nil {
		return err
	}
	clear(s.slope)
	vec.Affine(s.slope[:len(s.mean)], s.mean, -sign, 0)
	path.reset(s.scaled, sign)
	return s.walk(ctx, math.Inf(1), path)
}

// findFeasible starts with every site at its lower bound, and prices the slacks out.
func (s *solver) findFeasible(ctx context.Context) error {
	n := len(s.mean)
	s.free, s.factor.size = s.free[:0], 0
	clear(s.risk)
	copy(s.lower, s.least)
	copy(s.upper, s.most)
	for j := range n {
		s.weights[j], s.side[j], s.cost[j], s.slope[j] = s.least[j], 1, 1+s.cov[j*n+j], 0
		for c, members := range s.members {
			s.columns[j][c] = members[j]
		}
		if s.least[j] != 0 {
			vec.AddScaled(s.risk[:n], s.cov[j*n:], s.least[j])
		}
	}
	for c, members := range s.members {
		j, short := n+c, s.shares[c]-vec.Dot(members, s.least)
		s.columns[j][c] = math.Copysign(1, short)
		s.weights[j], s.lower[j], s.upper[j], s.slope[j] = math.Abs(short), 0, math.Inf(1), 1
		s.release(j)
	}
	if err := s.walk(ctx, math.Inf(1), nil); err != nil {
		return err
	}
	for j := n; j < len(s.weights); j++ {
		if s.weights[j] > infeasible {
			return errInfeasible
		}
		s.weights[j], s.upper[j] = 0, 0
	}
	return nil
}

// walk raises t from 0 to end, and records the turning points if there is a path.
func (s *solver) walk(ctx context.Context, end float64, path *path) error {
	s.t = 0
	clear(s.dualRate)
	if path != nil {
		path.record(s)
	}
	for turn := range 1000 + 200*len(s.weights) {
		if turn%16 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		speed := s.findDirection()
		step, j, side := s.nextEvent(speed, end-s.t)
		if math.IsInf(step, 1) {
			return nil
		}
		if step > 0 {
			s.advance(step)
		}
		switch {
		case j < 0:
			return nil
		case side == 0:
			s.release(j)
		default:
			s.hold(j, side)
			// Bland's rule needs true signs, which rounding can hide when Σ is singular. So
			// a walk that goes on too long gives the variable a cost, which t must rise to undo.
			if turn > 10*len(s.weights) {
				s.cost[j] = side * nudge
			}
		}
		if path != nil && step > 0 {
			path.record(s)
		}
	}
	return errors.New("frontier: the search for turning points did not end; please report this problem")
}

// findDirection sets the rates of change, and returns that of the fastest weight.
func (s *solver) findDirection() (speed float64) {
	k, n := len(s.free), len(s.mean)
	move := s.move[:k]
	s.orthogonalize()
	// Where the constraints absorb nearly all of the slope, as with close means,
	// a second pass restores the digits that the first one lost.
	for range 2 {
		for i, j := range s.free {
			move[i] = -s.slope[j]
		}
		s.factor.forward(move)
		before := vec.Dot(move, move)
		s.project(move)
		if vec.Dot(move, move) >= 1e-3*before {
			break
		}
	}
	clear(s.riskRate)
	if !slices.ContainsFunc(s.free, func(j int) bool { return math.Abs(s.slope[j]) > touching }) {
		clear(move)
		return 0
	}
	s.factor.backward(move)
	s.freeSites = s.freeSites[:0]
	for i, j := range s.free {
		if size := math.Abs(move[i]); size > speed {
			speed = size
		}
		if j < n {
			s.siteMove[len(s.freeSites)] = move[i]
			s.freeSites = append(s.freeSites, j)
		}
	}
	vec.Combine(s.riskRate[:n], s.cov, n, s.freeSites, s.siteMove)
	return speed
}

// orthogonalize takes the QR factors of the solved constraints, by modified Gram-Schmidt.
func (s *solver) orthogonalize() {
	k := len(s.free)
	for c, solved := range s.factor.solved {
		q := s.basis[c][:k]
		copy(q, solved)
		for b := range c {
			s.triangle[b][c] = vec.Dot(q, s.basis[b])
			vec.AddScaled(q, s.basis[b], -s.triangle[b][c])
		}
		s.triangle[c][c] = math.Sqrt(vec.Dot(q, q))
		vec.Affine(q, q, 1/s.triangle[c][c], 0)
	}
}

// project removes from x what would break the constraints, and moves that part
// of the slope into the duals.
func (s *solver) project(x []float64) {
	for c, q := range s.basis {
		s.shift[c] = vec.Dot(x, q)
		vec.AddScaled(x, q, -s.shift[c])
	}
	n := len(s.mean)
	for c := len(s.shift) - 1; c >= 0; c-- {
		s.shift[c] = (s.shift[c] - vec.Dot(s.shift[c+1:], s.triangle[c][c+1:])) / s.triangle[c][c]
		s.dualRate[c] += s.shift[c]
		vec.AddScaled(s.slope[:n], s.members[c], s.shift[c])
		s.slope[n+c] += s.columns[n+c][c] * s.shift[c]
	}
}

// nextEvent returns how far t can rise, up to limit, before a variable must change
// to another side. Of those that tie it takes the first, which is Bland's rule against
// cycling. The variable is -1 if none changes.
func (s *solver) nextEvent(speed, limit float64) (step float64, variable int, side float64) {
	step, variable = limit, -1
	consider := func(j int, gap, rate, to float64) {
		if gap < touching {
			gap = 0
		}
		if at := gap / rate; at < step || at == step && j < variable {
			step, variable, side = at, j, to
		}
	}
	for i, j := range s.free {
		if rate := s.move[i]; rate > stillShare*speed {
			consider(j, s.upper[j]-s.weights[j], rate, -1)
		} else if -rate > stillShare*speed {
			consider(j, s.weights[j]-s.lower[j], -rate, 1)
		}
	}
	flat := flatSlope * (1 + speed)
	for j, at := range s.side {
		gap, rate := at*s.cost[j], -at*(s.slope[j]+s.riskRate[j])
		if rate > flat && s.lower[j] < s.upper[j] && rate*limit-gap > flatSlope {
			consider(j, gap, rate, 0)
		}
	}
	return step, variable, side
}

func (s *solver) advance(step float64) {
	s.t += step
	for i, j := range s.free {
		s.weights[j] = min(max(s.weights[j]+step*s.move[i], s.lower[j]), s.upper[j])
	}
	for j, rate := range s.riskRate {
		s.risk[j] += step * rate
		s.cost[j] += step * (rate + s.slope[j])
	}
	vec.AddScaled(s.duals, s.dualRate, step)
}

// release frees a variable from its bound.
func (s *solver) release(j int) {
	n, row := len(s.mean), s.factor.next()
	s.free, s.side[j] = append(s.free, j), 0
	for i, other := range s.free {
		row[i] = vec.Dot(s.columns[j], s.columns[other])
		if j < n && other < n {
			row[i] += s.cov[j*n+other]
		}
	}
	row[len(row)-1] += ridge*row[len(row)-1] + s.deficit
	s.factor.grow(s.columns[j], ridge)
}

// hold fixes a free variable at a bound.
func (s *solver) hold(j int, side float64) {
	at := slices.Index(s.free, j)
	s.factor.remove(at)
	s.free = slices.Delete(s.free, at, at+1)
	s.side[j], s.cost[j], s.weights[j] = side, 0, s.lower[j]
	if side < 0 {
		s.weights[j] = s.upper[j]
	}
}
