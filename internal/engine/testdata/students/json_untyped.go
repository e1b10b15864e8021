package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

func flatten(prefix string, v any, out map[string]string) {
	switch v := v.(type) {
	case map[string]any:
		for k, x := range v {
			flatten(prefix+"."+k, x, out)
		}
	case []any:
		for i, x := range v {
			flatten(fmt.Sprintf("%s[%d]", prefix, i), x, out)
		}
	case nil:
		out[prefix] = "NA"
	case float64, bool:
		out[prefix] = fmt.Sprintf("%v (%[1]T)", v)
	case string:
		out[prefix] = strconv.Quote(v)
	}
}

func main() {
	var doc any
	dec := json.NewDecoder(strings.NewReader(`{"gdp":[{"y":2022,"v":2.1e12},{"y":2023,"v":null}],"unit":"usd","final":false}`))
	fmt.Println(dec.Decode(&doc))

	// cell
	flat := make(map[string]string)
	flatten("", doc, flat)
	maps.DeleteFunc(flat, func(k, _ string) bool { return strings.HasSuffix(k, ".y") })
	for _, k := range slices.Sorted(maps.Keys(flat)) {
		fmt.Println(k[1:], "=", flat[k])
	}
}
