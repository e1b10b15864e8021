package sim

// Plan says what to simulate.
type Plan struct {
	Years float64 // the horizon; at least 0
	Steps int     // equal steps to it, from 1 to 1,000,000
	Paths int     // from 1 to 1,000,000,000
	Seed  int
	// Antithetic makes half the paths mirror the others' draws, which lowers the
	// error of most means. Paths must then be even. Standard errors count pairs.
	Antithetic bool
}

func (plan Plan) times() []float64 {
	times := make([]float64, plan.Steps+1)
	for t := range times {
		times[t] = plan.Years * float64(t) / float64(plan.Steps)
	}
	return times
}
