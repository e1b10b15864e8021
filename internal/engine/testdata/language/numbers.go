package main

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"time"
)

type holder struct{ F float64 }

func sign(x float64) bool                                      { return math.Signbit(x) }
func held(h holder) bool                                       { return math.Signbit(h.F) }
func shift[T int8 | uint8 | int64 | uint64](x T, n int) (T, T) { return x << n, x >> n }

const big60 = 1 << 60

func main() {
	negative := math.Copysign(0, -1)
	zero := 0.0
	fmt.Println(sign(negative), held(holder{negative}), sign(-zero), sign(-0.0), 1/negative, zero/zero, min(zero, negative), max(negative, zero))
	nan := math.NaN()
	fmt.Println(nan == nan, nan != nan, nan < 1, !(nan >= 1), min(nan, 1), max(1, nan), holder{nan} == holder{nan})
	var smallest int64 = math.MinInt64
	minusOne := int64(-1)
	fmt.Println(smallest/minusOne, smallest%minusOne, -smallest, -7/2, -7%3, uint64(smallest), uint8(minusOne), ^uint16(5))
	for _, n := range []int{0, 1, 7, 8, 63, 64, 200} {
		fmt.Println(shift(int8(-77), n))
		fmt.Println(shift(uint8(201), n))
		fmt.Println(shift(int64(-77), n))
		fmt.Println(shift(uint64(math.MaxUint64), n))
	}
	// cell
	wide := int64(big60 + 1<<36 + 1)
	var huge uint64 = math.MaxUint64
	fmt.Println(float32(wide), float64(wide), float64(huge), float32(huge), huge/3, huge > 1<<63, -huge)
	var single float32 = 0.1
	fmt.Println(single*3, float64(single), single/3+1e-9, float32(16777217), int(single*25), int(-single*25))
	z := complex(1, -2)
	var w complex64 = 3 + 0.1i
	fmt.Println(z*z, z/(z+1), -z, real(z), imag(w), cmplx.Abs(z), complex128(w), w*w, z == 1-2i, complex(single, single))
	d := 90 * time.Minute
	fmt.Println(d/2, d.Hours(), time.Duration(1.5*float64(d)), d > time.Hour, time.March+1, new(big.Int).Lsh(big.NewInt(1), 100))
	// cell
	word := "héllo\xff"
	for i, r := range word {
		fmt.Print(i, r, string(r), word[i], " ")
	}
	for range word {
		fmt.Print(".")
	}
	code := 0x110000
	fmt.Println([]rune(word), []byte(word[:3]), string(rune(code)), word < "i", min(word, "a"), len([]byte("")) == 0, []byte("") == nil)
	buffer := make([]byte, 3)
	fmt.Println(copy(buffer, word), append(buffer, "xy"...))
	func() {
		a, b := 1, 0
		defer func() { fmt.Println(recover()) }()
		fmt.Println(float64(a)/float64(b), a+2, "ab"[b], [2]int{4, 5}[a])
		fmt.Println(a / b)
	}()
}
