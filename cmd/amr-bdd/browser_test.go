package main

import (
	"context"
	"encoding/json"
	"html"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// awkward is a state's name that means something in HTML, XML and DOT.
const awkward = `<img src=x>"&lt;\N</text>`

// inspector shows each page in a frame, and reports what the browser made of it.
const inspector = `<iframe src="graphviz.html" width="1000"></iframe><iframe src="graphviz.html" width="360"></iframe>
<iframe src="plain.html" width="1000"></iframe><iframe src="plain.html" width="360"></iframe><pre></pre>
<script>
onload = () => document.querySelector("pre").textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
  const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  const shown = selector => all(selector).filter(e => e.getBoundingClientRect().width > 0);
  const outside = e => {
    const inner = e.getBoundingClientRect(), outer = e.closest(".canvas").getBoundingClientRect();
    return inner.left < outer.left || inner.right > outer.right || inner.top < outer.top || inner.bottom > outer.bottom;
  };
  return {
    Clipped: shown("svg, svg *").filter(outside).length,
    Foreign: all("script, img, link, [src], [href]").length,
    Overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    Pictures: shown("svg").length,
    Labels: shown("svg text").map(text => text.textContent),
    Text: page.body.innerText,
  };
}));
</script>`

func TestReportInABrowser(t *testing.T) {
	if _, err := exec.LookPath("chromium"); err != nil {
		t.Skip(err)
	}
	t.Parallel()
	dir := t.TempDir()
	name, err := json.Marshal(awkward)
	must(t, err)
	model := strings.ReplaceAll(read(t, filepath.Join(root, "testdata/ado.json")), `"s0"`, string(name))
	for page, env := range map[string][]string{"graphviz.html": nil, "plain.html": {"PATH="}} {
		repair := exec.Command("amr-bdd", "repair", "-", "--strategy", "paper", "--report", filepath.Join(dir, page))
		repair.Stdin, repair.Env = strings.NewReader(model), env
		must(t, repair.Run())
	}
	must(t, os.WriteFile(filepath.Join(dir, "index.html"), []byte(inspector), 0o666))
	var pages []struct {
		Foreign, Overflow, Clipped, Pictures int
		Labels                               []string
		Text                                 string
	}
	report := regexp.MustCompile(`(?s)<pre>(.*?)</pre>`).FindStringSubmatch(browse(t, dir))
	if report == nil || json.Unmarshal([]byte(html.UnescapeString(report[1])), &pages) != nil || len(pages) != 4 {
		t.Fatalf("the browser reported %q", report)
	}
	for i, page := range pages {
		// The pictures are before, after, and the KMTS at two steps.
		if page.Foreign != 0 || page.Overflow != 0 || page.Clipped != 0 || page.Pictures != 4 {
			t.Errorf("page %d: %d foreign elements, %d pixels too wide, %d parts clipped, %d pictures", i, page.Foreign, page.Overflow, page.Clipped, page.Pictures)
		}
		if labels := strings.Join(page.Labels, "\n"); strings.Count(labels, awkward) != 2 || strings.Count(labels, "added") != 7 {
			t.Errorf("page %d: the pictures say %q", i, page.Labels)
		}
		for _, want := range []string{awkward, "AG EX q", "The patch", "7 transitions", "3 blocks"} {
			if !strings.Contains(page.Text, want) {
				t.Errorf("page %d does not show %q", i, want)
			}
		}
	}
}

// browse serves a folder on the loopback interface, and returns its index page
// as headless Chromium leaves it.
func browse(t *testing.T, dir string) string {
	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	defer server.Close()
	profile, err := os.MkdirTemp("", "profile") // not t.TempDir: the browser's helpers may outlive it
	must(t, err)
	defer func() { _ = os.RemoveAll(profile) }()
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		"--user-data-dir=" + profile, "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it will not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, "chromium", append(args, server.URL)...).Output()
	must(t, err)
	return string(dom)
}
