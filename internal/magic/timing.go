package magic

import (
	"cmp"
	"errors"
	"fmt"
	"go/parser"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/gustnb/gust/internal/engine"
)

// %timeit repeats its code until a run takes leastRunTime, and then makes
// timedRuns runs, or at least two within timingBudget.
const (
	leastRunTime = 50 * time.Millisecond
	timedRuns    = 7
	timingBudget = 5 * time.Second
)

func (c call) checkCode() error {
	if c.Args != "" || strings.TrimSpace(c.Go) == "" {
		return fmt.Errorf("write %%%s CODE, or %%%%%[1]s alone on a line with the code below it", c.Name)
	}
	return nil
}

func timeOnce(c call) (err error) {
	if err := c.checkCode(); err != nil {
		return err
	}
	start := time.Now()
	if c.result.Values, err = c.Run(c.ctx, engine.Cell{Number: c.number, Source: c.Go}); err != nil {
		return err
	}
	return c.printf("Wall time: %s\n", duration(time.Since(start).Seconds()))
}

func timeMany(c call) error {
	if err := c.checkCode(); err != nil {
		return err
	}
	repeat, err := c.compileLoop()
	if err != nil {
		return err
	}
	var perLoop []float64
	loops := 1
	for began := time.Now(); len(perLoop) < 2 || len(perLoop) < timedRuns && time.Since(began) < timingBudget; {
		var took time.Duration
		err := c.Guard(c.ctx, func() {
			start := time.Now()
			repeat(loops)
			took = time.Since(start)
		})
		if err != nil {
			return err
		}
		if perLoop == nil && took < leastRunTime && loops < 1e9 {
			loops *= 10
			continue
		}
		perLoop = append(perLoop, took.Seconds()/float64(loops))
	}
	mean, sd := stat.MeanStdDev(perLoop, nil)
	return c.printf("%s ± %s per loop (mean ± standard deviation of %d runs, loops in each: %d)\n", duration(mean), duration(sd), len(perLoop), loops)
}

// compileLoop makes a function of the code, so that compiling is not timed.
func (c call) compileLoop() (func(int), error) {
	compile := func(opening, closing string) ([]any, error) {
		// The opening takes the place of the magic's name, and the lines keep their numbers.
		above := strings.Repeat("\n", c.Line-1)
		code := strings.TrimPrefix(strings.TrimPrefix(c.Go, above), strings.Repeat(" ", len(opening)))
		return c.Run(c.ctx, engine.Cell{Number: c.number, Source: above + opening + code + "\n" + closing})
	}
	const loop = "func(loops_ int) { for ; loops_ > 0; loops_-- { "
	values, err := compile(loop, "} }")
	if _, notExpression := parser.ParseExpr(c.Go); err != nil && notExpression == nil {
		// Go does not take x*y or len(s) as a statement.
		values, err = compile(loop+"_ = ", "} }")
	}
	if err != nil {
		// This opening is no longer than "%timeit", so its error has the right column.
		_, placed := compile("func(){", "}")
		return nil, cmp.Or(placed, err)
	}
	if len(values) == 1 {
		if repeat, ok := values[0].(func(int)); ok {
			return repeat, nil
		}
	}
	return nil, errors.New("%timeit takes statements or an expression")
}

// duration writes seconds to three figures in a fitting unit.
func duration(seconds float64) string {
	if seconds >= 100 {
		return time.Duration(seconds * 1e9).Round(time.Second).String()
	}
	for _, unit := range []string{"s", "ms", "µs"} {
		if seconds >= 0.9995 {
			return fmt.Sprintf("%.3g %s", seconds, unit)
		}
		seconds *= 1000
	}
	return fmt.Sprintf("%.3g ns", seconds)
}
