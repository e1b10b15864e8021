package notebooks_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryNotebookAgreesWithTheCompiler(t *testing.T) {
	paths, err := filepath.Glob("*.ipynb")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no notebooks: %v", err)
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			output, err := exec.CommandContext(t.Context(), "go", "run", "../kernel/cmd/gust", "verify", path).CombinedOutput()
			if err != nil || !strings.Contains(string(output), "agree on every cell compared") {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}
