package kernel

import (
	"runtime"
	"strings"

	"github.com/gustnb/gust/internal/version"
	"github.com/gustnb/gust/internal/worker"
)

func (k *kernel) kernelInfo(*message) (object, error) {
	return object{
		"status":                 "ok",
		"protocol_version":       protocolVersion,
		"implementation":         Name,
		"implementation_version": version.String(),
		"language_info":          LanguageInfo(),
		"banner":                 "gust " + version.String() + ": Go for the economics of wind and solar power. Type %help for help.",
		"help_links":             []object{{"text": "Go", "url": "https://go.dev/doc/"}, {"text": "gonum", "url": "https://pkg.go.dev/gonum.org/v1/gonum"}},
		"debugger":               false,
		"supported_features":     []string{},
	}, nil
}

// LanguageInfo returns what front ends save in a notebook as "language_info".
func LanguageInfo() map[string]any {
	return object{
		"name": "go", "version": strings.TrimPrefix(runtime.Version(), "go"),
		"mimetype": "text/x-go", "file_extension": ".go", "pygments_lexer": "go", "codemirror_mode": "go",
		"gust_version": version.String(),
	}
}

func (k *kernel) interruptRequest(*message) (object, error) {
	k.interrupt()
	return object{"status": "ok"}, nil
}

func (k *kernel) interrupt() {
	if interrupts := k.interrupts.Load(); interrupts != nil {
		select {
		case *interrupts <- struct{}{}:
		default:
		}
	}
}

// caller is the user's part in the shell request in hand.
func (k *kernel) caller() worker.Caller { return worker.Caller{Interrupts: *k.interrupts.Load()} }

// shutdown only replies: the kernel stops once the idle status has followed.
func (k *kernel) shutdown(m *message) (object, error) {
	var request struct{ Restart bool }
	_ = m.read(&request) // a malformed request to stop is still one
	reply := object{"status": "ok", "restart": request.Restart}
	k.publish("shutdown_reply", m, reply)
	return reply, nil
}
