package display_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/gustnb/gust/stdlib/display"
)

func ExampleInteract() {
	speed := display.Slider("wind speed (m/s)", 0, 25, 0.5, 8)
	unit := display.Dropdown("unit", "W/m²", "kW/m²")
	err := display.Interact(func() any {
		power := 0.5 * 1.225 * math.Pow(speed.Value(), 3) / math.Pow(1000, unit.Value())
		return fmt.Sprintf("%.1f %s", power, unit.Choice())
	}, speed, unit)
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// wind speed (m/s) = 8
	// unit = W/m²
	// 313.6 W/m²
}

func TestInteractRefusesBadControls(t *testing.T) {
	for i, c := range []*display.Control{
		nil,
		display.Dropdown("none"),
		display.Slider("backwards", 1, 0, 0.1, 0.5),
		display.Slider("no step", 0, 1, 0, 0.5),
		display.Slider("outside", 0, 1, 0.1, 2),
		display.Slider("NaN", 0, 1, 0.1, math.NaN()),
		display.Slider("endless", 0, math.Inf(1), 0.1, 1),
	} {
		if display.Interact(func() any { return 1 }, c) == nil {
			t.Errorf("control %d was accepted", i)
		}
	}
	failure := errors.New("no chart")
	if err := display.Interact(func() any { return failure }, display.Dropdown("a", "b")); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	if c := display.Dropdown("a", "x", "y"); c.Set(0.5) == nil || c.Set(2) == nil || c.Set(1) != nil || c.Choice() != "y" {
		t.Errorf("after Set, %v", c)
	}
}
