package main

import (
	"encoding/json"
	"fmt"
	"time"
)

type Side bool

func (s Side) MarshalJSON() ([]byte, error) {
	if s {
		return []byte(`"buy"`), nil
	}
	return []byte(`"sell"`), nil
}
func (s *Side) UnmarshalJSON(b []byte) error {
	*s = string(b) == `"buy"`
	return nil
}

// cell
type Trade struct {
	Symbol string    `json:"symbol"`
	Side   Side      `json:"side"`
	Price  float64   `json:"price,string"`
	Fee    *float64  `json:"fee,omitempty"`
	At     time.Time `json:"at,omitzero"`
	note   string
}

func main() {
	var trades []Trade
	err := json.Unmarshal([]byte(`[{"symbol":"X","side":"buy","price":"1.5","at":"2024-03-01T10:00:00Z"},{"symbol":"Y","side":"sell","price":"2"}]`), &trades)

	// cell
	trades[1].Fee = new(0.25)
	trades[0].note = "private"
	out, _ := json.MarshalIndent(map[string]any{"trades": trades, "ok": err == nil}, "", " ")
	fmt.Println(string(out), trades[0].Side)
}
