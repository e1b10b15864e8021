package progress

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlyLongWorkIsReported(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var got []Report
		ctx := With(t.Context(), func(r Report) { got = append(got, r) })
		run := func(step time.Duration) {
			task := Start(ctx, "work", 100)
			for range 100 {
				time.Sleep(step)
				task.Add(1)
			}
			task.End()
			task.End()
		}
		if run(time.Millisecond); len(got) != 0 {
			t.Fatalf("quick work was reported: %v", got)
		}
		run(10 * time.Millisecond)
		if len(got) != 6 || got[0].Done != 20 || got[4].Ended || !got[5].Ended || got[5].Done != 100 {
			t.Errorf("reports: %v", got)
		}
	})
}
