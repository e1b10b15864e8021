package option

import (
	"context"
	"fmt"
	"math"

	"github.com/gustnb/gust/stdlib/internal/check"
	"github.com/gustnb/gust/stdlib/internal/parallel"
	"github.com/gustnb/gust/stdlib/internal/paths"
	"github.com/gustnb/gust/stdlib/internal/progress"
	"github.com/gustnb/gust/stdlib/internal/table"
	"github.com/gustnb/gust/stdlib/sim"
)

const (
	maxVariables = 8
	// The rule is learnt on at most this many stored values (256 MB), and on no
	// more paths than it takes for its own error to be negligible.
	maxTrainingValues = 1 << 25
	maxTrainingPaths  = 1 << 17
	// The keys of the two sets of paths.
	training, pricing = 1, 2
)

// Simulated is a value found by simulation.
type Simulated struct {
	Value, StdErr float64
	// European is the value with exercise at expiry only, on the same paths.
	European, EuropeanStdErr float64
	Paths                    int // that gave the values
	TrainingPaths            int // other paths, that gave the rule for exercise

	note string
}

// LeastSquares values an option that expires at plan.Years by the least-squares
// Monte Carlo of Longstaff and Schwartz, on a process of up to eight variables.
//
// On one set of paths it regresses the value of waiting, where the option is in
// the money, on a cubic in the underlying and a quadratic in the other variables.
// It then follows that rule on fresh paths. So the value has no foresight in it:
// apart from StdErr it can only be too low, by what the rule loses.
func LeastSquares(ctx context.Context, c Contract, p sim.Process, plan sim.Plan) (Simulated, error) {
	s, err := newSimulation(c, p, plan)
	if err != nil {
		return Simulated{}, err
	}
	trainingPaths := 0
	if s.Dates > 1 {
		trainingPaths = min(plan.Paths, maxTrainingPaths, maxTrainingValues/(s.Dates*s.variables)&^1)
	}
	s.task = progress.Start(ctx, "Least-squares Monte Carlo", trainingPaths+plan.Paths)
	defer s.task.End()
	rules, err := s.learn(ctx, trainingPaths)
	if err != nil {
		return Simulated{}, err
	}
	value, european, err := s.price(ctx, rules)
	if err != nil {
		return Simulated{}, err
	}
	result := Simulated{value.Mean, value.StdErr(), european.Mean, european.StdErr(), plan.Paths, trainingPaths, check.Rate("Rate", c.Rate)}
	if !check.IsFinite(result.Value + result.StdErr + result.European + result.EuropeanStdErr) {
		return Simulated{}, check.All("option", paths.ErrOverflow)
	}
	return result, nil
}

// simulation is a checked contract on a process. Its dates count from 0.
type simulation struct {
	Contract
	plan      sim.Plan
	scheme    paths.Scheme
	variables int
	task      *progress.Task
}

func newSimulation(c Contract, p sim.Process, plan sim.Plan) (*simulation, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	scheme, err := paths.Plan(plan).Scheme(p, 2)
	if err != nil {
		return nil, err
	}
	if c.Dates == 0 {
		c.Dates = plan.Steps
	}
	if c.On != First && scheme.Names[0] == "price" {
		return nil, fmt.Errorf("option: On is %d, which needs a sim.Correlated, and the process is a %T", c.On, p)
	}
	return &simulation{Contract: c, plan: plan, scheme: scheme, variables: len(scheme.Names)}, check.All("option",
		check.Count("Dates", c.Dates, 1, 4000), check.Count("the number of variables", len(scheme.Names), 1, maxVariables),
		check.That("Dates", float64(c.Dates), plan.Steps%c.Dates == 0, fmt.Sprintf("a divisor of the plan's %d Steps", plan.Steps)))
}

// advance takes a block to its next date, and returns the variables there.
func (s *simulation) advance(ctx context.Context, b *paths.Block) ([][]float64, error) {
	for range s.plan.Steps / s.Dates {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.Step()
	}
	return b.State[:s.variables], nil
}

func (s *simulation) discount(date int) float64 {
	return math.Exp(-s.Rate * s.plan.Years * float64(date+1) / float64(s.Dates))
}

// expire sets cash to the payoff at expiry, discounted to today.
func (s *simulation) expire(cash, underlying []float64) {
	slope := s.Kind.sign() * s.discount(s.Dates-1)
	for i, x := range underlying {
		cash[i] = max(0, slope*(x-s.Strike)) + 0*x // the last term lets an overflow show
	}
}

// price follows the rules on fresh paths.
func (s *simulation) price(ctx context.Context, rules []rule) (value, european paths.Tally, err error) {
	blocks := paths.Blocks(s.plan.Paths)
	groups := min(blocks, 256)
	tallies := make([][2]paths.Tally, groups)
	err = parallel.ForWith(ctx, groups, s.newWorkspace, func(w *workspace, group int) error {
		for block := group; block < blocks; block += groups {
			lo, hi := paths.Span(block, s.plan.Paths)
			w.block.Reset(hi-lo, s.plan.Seed, pricing, block)
			cash, final := w.cash[:hi-lo], w.final[:hi-lo]
			clear(cash)
			for date := range s.Dates {
				state, err := s.advance(ctx, w.block)
				if err != nil {
					return err
				}
				if date == s.Dates-1 {
					s.expire(final, s.On.of(state, w.underlying))
				} else {
					w.choose(s, state, cash)
					w.expand(state, rules[date].scales)
					w.exercise(s, rules[date], date, cash)
				}
			}
			for i, c := range cash {
				if c == 0 {
					cash[i] = final[i]
				}
			}
			tallies[group][0].Add(w.block.Units(cash, w.target))
			tallies[group][1].Add(w.block.Units(final, w.target))
			s.task.Add(hi - lo)
		}
		return nil
	})
	for _, t := range tallies {
		value.Merge(t[0])
		european.Merge(t[1])
	}
	return value, european, err
}

// Table returns the form that package display shows and exports.
func (s Simulated) Table() table.Table {
	return table.New("Least-squares Monte Carlo", []string{"exercise", "value", "standard error"},
		[][]any{{"on any of the dates", s.Value, s.StdErr}, {"at expiry only", s.European, s.EuropeanStdErr}}).
		WithNote(fmt.Sprintf("Priced on %s paths, by a rule learnt on %s others.", table.Count(s.Paths), table.Count(s.TrainingPaths))).WithNote(s.note)
}

// String returns the value as a text table.
func (s Simulated) String() string { return s.Table().String() }

// HTML returns the value as an HTML table.
func (s Simulated) HTML() string { return s.Table().HTML() }
