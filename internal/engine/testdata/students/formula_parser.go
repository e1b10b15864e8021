package main

import (
	"fmt"
)

type parser struct {
	src  string
	pos  int
	vars map[byte]float64
}

func (p *parser) eat(c byte) bool {
	if p.pos < len(p.src) && p.src[p.pos] == c {
		p.pos++
		return true
	}
	return false
}
func (p *parser) atom() float64 {
	if p.eat('(') {
		defer p.eat(')')
		return p.sum()
	}
	c := p.src[p.pos]
	p.pos++
	if '0' <= c && c <= '9' {
		return float64(c - '0')
	} else if v, ok := p.vars[c]; ok {
		return v
	}
	panic(fmt.Sprintf("unknown %c", c))
}
func (p *parser) sum() float64 {
	v := p.atom()
	for p.eat('*') {
		v *= p.atom()
	}
	if p.eat('+') {
		return v + p.sum()
	}
	return v
}

func main() {
	for _, src := range []string{"p*(1+r)*(1+r)", "2*x"} {
		func() {
			defer func() { fmt.Println(src, recover()) }()
			fmt.Println((&parser{src: src, vars: map[byte]float64{'p': 100, 'r': .5}}).sum())
		}()
	}
}
