package main

import (
	"bytes"
	"container/heap"
	"encoding/binary"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"image/color"
	"io"
	"os"
	"reflect"
	"sort"
	"strings"
	"sync"
	"text/template"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/plotter"
)

// cell
type (
	nested  []nested
	tree    map[string]tree
	state   func(int) state
	chain   *chain
	ring    [1]*ring
	empty   struct{}
	handler func(int) int
	celsius float64
)

func (h handler) Twice(n int) int { return h(h(n)) }
func (c celsius) String() string  { return fmt.Sprintf("%.1f°C", float64(c)) }
func (empty) Error() string       { return "empty" }

// cell
type node[T any] struct {
	Value       T
	left, right *node[T]
}

func (n *node[T]) walk(yield func(T) bool) bool {
	return n == nil || n.left.walk(yield) && yield(n.Value) && n.right.walk(yield)
}

func (n *node[T]) String() string { return fmt.Sprint("node ", n.Value) }

// cell
type identity struct{ n int }

func (m identity) Dims() (int, int) { return m.n, m.n }
func (m identity) T() mat.Matrix    { return m }
func (m identity) At(i, j int) float64 {
	if i == j {
		return 1
	}
	return 0
}

type squares int

func (s squares) Len() int                    { return int(s) }
func (s squares) XY(i int) (float64, float64) { return float64(i), float64(i * i) }

// cell
type queue struct{ sort.IntSlice }

func (q *queue) Push(x any) { q.IntSlice = append(q.IntSlice, x.(int)) }
func (q *queue) Pop() any {
	last := q.IntSlice[len(q.IntSlice)-1]
	q.IntSlice = q.IntSlice[:len(q.IntSlice)-1]
	return last
}

type shouting struct {
	io.Writer
	sync.Mutex
	count int
}

func (s *shouting) Write(p []byte) (int, error) {
	s.Lock()
	defer s.Unlock()
	s.count++
	return s.Writer.Write(bytes.ToUpper(p))
}

type shape interface {
	area() float64
	fmt.Stringer
}

type disc struct{ celsius }

func (d disc) area() float64 { return float64(d.celsius) }

type reading struct {
	When time.Time `json:"when"`
	Temp celsius   `json:"temp,omitempty"`
	Tags map[string]int
	note string
}

func (r reading) Warm(above float64) bool { return float64(r.Temp) > above }

func local[T any](x T) any {
	type box struct{ V T }
	return box{x}
}

func main() {
	var c chain
	c = &c
	var r ring
	r[0] = &r
	var step state
	step = func(n int) state { fmt.Print(n); return step }
	step(1)(2)(3)
	n := nested{nil, nested{nested{}}}
	n = append(n, n[1:]...)
	fmt.Printf(" %v %#v %v %v %v %T\n", n, tree{"a": {"b": nil}}, **c == c, r[0][0] == &r, n[:][2], step)
	fmt.Println(handler(func(n int) int { return n * 3 }).Twice(2), error(empty{}), map[celsius][]celsius{1: {2}})
	// cell
	root := &node[celsius]{2, &node[celsius]{Value: 1}, nil}
	for v := range func(yield func(celsius) bool) { root.walk(yield) } {
		fmt.Println(v)
	}
	fmt.Printf("%v %T %T\n", root, root, node[map[string]time.Duration]{})
	var product mat.Dense
	product.Mul(identity{2}, mat.NewDense(2, 1, []float64{3, 4}))
	fmt.Println(mat.Formatted(&product), mat.Trace(mat.DenseCopyOf(identity{3})))
	fmt.Println(plotter.XYRange(squares(4)))
	// cell
	q := &queue{[]int{5, 2, 8}}
	heap.Init(q)
	heap.Push(q, 1)
	fmt.Println(heap.Pop(q), heap.Pop(q), q.Len())
	loud := &shouting{Writer: os.Stdout}
	fmt.Fprintln(loud, "quiet")
	var locker sync.Locker = loud
	locker.Lock()
	fmt.Println(loud.TryLock(), loud.count)
	// cell
	var s shape = disc{3}
	_, isShape := any(&disc{}).(shape)
	_, isError := s.(error)
	area := s.area
	anonymous := struct {
		shape
		N int
	}{s, 1}
	fmt.Printf("%v %v %v %v %v %T %v\n", s, isShape, isError, area(), shape.area(anonymous), anonymous, s == shape(disc{3}))
	counts := map[any]int{disc{1}: 1, celsius(1): 2, 1.0: 3, [1]shape{s}: 4}
	fmt.Println(counts[disc{1}], counts[celsius(1)], counts[1.0], counts[[1]shape{disc{3}}], local(1) == local(1), local(1) == local(int8(1)))
	// cell
	first := reading{time.Date(2024, 1, 2, 3, 0, 0, 0, time.UTC), 21, map[string]int{"a": 1}, "x"}
	encoded, _ := json.Marshal([]reading{first})
	var decoded []*reading
	fmt.Println(string(encoded), json.Unmarshal(encoded, &decoded), decoded[0], reflect.DeepEqual(*decoded[0], first))
	var wire bytes.Buffer
	var back reading
	fmt.Println(gob.NewEncoder(&wire).Encode(first), gob.NewDecoder(&wire).Decode(&back), back.Temp)
	fmt.Println(template.Must(template.New("").Parse("{{.Temp}} {{.Warm 20.0}}\n")).Execute(os.Stdout, first))
	t := reflect.TypeFor[reading]()
	fmt.Println(t.Name(), t.PkgPath(), t.NumMethod(), t.Field(1).Tag, t.Field(3).IsExported(), t.Size(), t.Method(0).Func.Call([]reflect.Value{reflect.ValueOf(first), reflect.ValueOf(30.0)})[0])
	// cell
	order := binary.BigEndian
	black := color.Black
	_, found := errors.AsType[empty](errors.Join(io.EOF, fmt.Errorf("w: %w", empty{})))
	var builder strings.Builder
	write := builder.WriteString
	// cell
	write("bound")
	type plain struct{ X, Y float64 }
	fmt.Println(order.Uint16([]byte{1, 2}), black, found, builder.String(), plain(plotter.XY{X: 1}), *(*[2]int)([]int{7, 8, 9}))
}
