package frame_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/gustnb/gust/stdlib/frame"
)

func TestEveryMethodExplainsANilFrame(t *testing.T) {
	receiver := reflect.ValueOf((*frame.Frame)(nil))
	outcome := func(method reflect.Value) (said string) {
		defer func() { said += fmt.Sprint(recover()) }()
		var args []reflect.Value
		for i := range method.Type().NumIn() {
			switch in := method.Type().In(i); {
			case method.Type().IsVariadic() && i == method.Type().NumIn()-1:
			case in.Kind() == reflect.String:
				args = append(args, reflect.ValueOf("x = 1"))
			case in.Kind() == reflect.Func:
				args = append(args, reflect.MakeFunc(in, nil))
			default:
				args = append(args, reflect.Zero(in))
			}
		}
		results := method.Call(args)
		return fmt.Sprint(results[len(results)-1].Interface())
	}
	for i := range receiver.NumMethod() {
		if said := outcome(receiver.Method(i)); !strings.Contains(said, "the frame is nil") {
			t.Errorf("%s gives %s", receiver.Type().Method(i).Name, said)
		}
	}
	refuses(t, errorOf(sampleFrame().Join(nil, "time")), "the frame is nil")
	refuses(t, errorOf(frame.Align(nil, sampleFrame(), "time")), "the frame is nil")
}

func TestMissingValuesAreShownOneWay(t *testing.T) {
	if shown := table("x,n,t,b|1.5,1,2024-01-01,true|NA,NA,NA,NA").String(); strings.Count(shown, "NaN") != 4 {
		t.Errorf("got\n%s", shown)
	}
}
