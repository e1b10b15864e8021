package claim_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/gustnb/gust/stdlib/claim"
	"github.com/gustnb/gust/stdlib/display"
)

func TestStatusComesFromTheNumbers(t *testing.T) {
	for _, c := range []struct {
		claim    claim.Claim
		want     claim.Status
		surprise bool
	}{
		{claim.Claim{Computed: 10.4}, claim.Reproduced, false},
		{claim.Claim{Computed: 10.6}, claim.Differs, true},
		{claim.Claim{Computed: 0}, claim.Differs, true},
		{claim.Claim{Computed: math.NaN()}, claim.Differs, true},
		{claim.Claim{Computed: 10, Data: claim.StandIn}, claim.Unavailable, false},
		{claim.Claim{Computed: 10, Data: claim.User}, claim.Unavailable, false},
		{claim.Claim{Computed: 10, Expect: claim.Differs}, claim.Reproduced, true},
		{claim.Claim{Computed: 20, Expect: claim.Erratum, Implied: 20}, claim.Erratum, false},
		{claim.Claim{Computed: 30, Expect: claim.Erratum, Implied: 20}, claim.Differs, true},
	} {
		c.claim.Where, c.claim.What, c.claim.Note, c.claim.Published, c.claim.Tolerance = "T1", "x", "why", 10, 0.5
		claims, err := claim.Check("paper", c.claim)
		if err != nil {
			t.Fatal(err)
		}
		if got := claims.Entries()[0].Status; got != c.want || (claims.Verify() != nil) != c.surprise {
			t.Errorf("%+v: %s, %v", c.claim, got, claims.Verify())
		}
	}
}

func TestIllFormedClaims(t *testing.T) {
	for want, c := range map[string]claim.Claim{
		"stand-in":  {Data: claim.StandIn, Expect: claim.Reproduced},
		"Note":      {Expect: claim.Erratum},
		"Tolerance": {Tolerance: math.NaN()},
		"Expect":    {Expect: "fine"},
	} {
		c.Where, c.What = "T1", "x"
		if _, err := claim.Check("paper", c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v does not mention %s", err, want)
		}
	}
}

func TestShownClaimsCarryTheScorecard(t *testing.T) {
	claims, err := claim.Check("azevedo", claim.Claim{Where: "T1", What: "x", Published: 1, Computed: math.NaN()})
	if err != nil {
		t.Fatal(err)
	}
	got, err := json.Marshal(display.Auto(claims).Data[claim.MIMEType])
	const want = `[{"paper":"azevedo","where":"T1","what":"x","published":1,"computed":null,"tolerance":0,"status":"differs","data":"paper","note":"","expected":"reproduced"}]`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func ExampleCheck() {
	claims, err := claim.Check("azevedo", claim.Claim{
		Where: "Section 5", What: "premium, £ a year", Published: 589510, Computed: 0.6575 * 102.35 * 8760, Tolerance: 75,
	})
	fmt.Println(claims, err)
	// Output:
	// Claims: 1 reproduced
	// where      what               published  computed  data   status
	// Section 5  premium, £ a year    589,510   589,505  paper  reproduced <nil>
}
