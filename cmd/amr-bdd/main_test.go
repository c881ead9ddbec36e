package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts, the README and the manual")

const root = "../.."

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"amr-bdd": main}) }

// TestScripts runs each script beside a copy of the project's sample models.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script", UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			return errors.Join(
				os.CopyFS(env.WorkDir, os.DirFS(filepath.Join(root, "testdata"))),
				os.CopyFS(filepath.Join(env.WorkDir, "release"), os.DirFS(released)))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "json": jsonFields},
	})
}

// status runs "amr-bdd ARGS" for "status N ARGS", and wants the exit status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := "0"
	if err := ts.Exec("amr-bdd", args[1:]...); err != nil {
		got = strings.TrimPrefix(err.Error(), "exit status ")
	}
	if got != args[0] {
		ts.Fatalf("exit status %s, want %s", got, args[0])
	}
}

// jsonFields wants standard output to be one JSON object. Each argument is a
// dotted path, "=" and the JSON text of the value there; "#" is a list's length.
func jsonFields(ts *testscript.TestScript, _ bool, args []string) {
	var object map[string]any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &object))
	for _, arg := range args {
		path, want, _ := strings.Cut(arg, "=")
		var got strings.Builder
		e := json.NewEncoder(&got)
		e.SetEscapeHTML(false)
		ts.Check(e.Encode(lookUp(object, strings.Split(path, "."))))
		if got := strings.TrimSpace(got.String()); got != want {
			ts.Fatalf("%s is %s, want %s", path, got, want)
		}
	}
}

func lookUp(value any, path []string) any {
	for _, key := range path {
		found := false
		switch v := value.(type) {
		case map[string]any:
			value, found = v[key]
		case []any:
			if i, err := strconv.Atoi(key); err != nil {
				value, found = len(v), key == "#"
			} else if found = i < len(v); found {
				value = v[i]
			}
		}
		if !found {
			return fmt.Sprint("no ", key)
		}
	}
	return value
}
