//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"salt.example/salt.git/builder"
	salt "salt.example/salt.git/runtime"
)

// process is a running saltd.
type process struct {
	*exec.Cmd
	address string
	log     *bufio.Reader
}

func saltd(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), must(os.Executable()), args...)
	cmd.Env = append(os.Environ(), "BE_SALTD=1")
	return cmd
}

func start(t *testing.T, args ...string) process {
	cmd := saltd(t, append(args, "--listen", "127.0.0.1:0")...)
	stdout, log := must(cmd.StdoutPipe()), bufio.NewReader(must(cmd.StderrPipe()))
	must(0, cmd.Start())
	t.Cleanup(func() { cmd.Wait() })
	p := process{Cmd: cmd, log: log}
	if _, err := fmt.Fscanf(stdout, "Listening on http://%s\n", &p.address); err != nil {
		t.Fatalf("%v: %s", err, must(io.ReadAll(log)))
	}
	return p
}

func (p process) get(target string) string {
	r := must(http.Get("http://" + p.address + target))
	defer r.Body.Close()
	return string(must(io.ReadAll(r.Body)))
}

func (p process) awaitLog(t *testing.T, words string) {
	t.Helper()
	if line := must(p.log.ReadString('\n')); !strings.Contains(line, words) {
		t.Fatalf("the log says %q, want %q", line, words)
	}
}

const body = `{"coordinates": [[7, 45], [7.001, 45]], "sources": [0]}`

// begin starts a POST, and returns when the handler waits for its body.
func (p process) begin(t *testing.T) (net.Conn, *bufio.Reader) {
	conn := must(net.Dial("tcp", p.address))
	t.Cleanup(func() { conn.Close() })
	conn.SetDeadline(time.Now().Add(time.Minute))
	must(fmt.Fprintf(conn, "POST /table/v1/x HTTP/1.1\r\nHost: test\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n", len(body)))
	reader := bufio.NewReader(conn)
	if r := must(http.ReadResponse(reader, nil)); r.StatusCode != http.StatusContinue {
		t.Fatal(r.Status)
	}
	return conn, reader
}

func TestServesAndFollowsFiles(t *testing.T) {
	car := buildRoad(t, "a=b.salt", ends, 10)
	p := start(t, car, "walking="+buildRoad(t, "foot.salt", ends, 60), "--max-stops", "2")
	expect := func(target, words string) {
		t.Helper()
		if got := p.get(target); !strings.Contains(got, words) {
			t.Errorf("%s: got %.300s, want %s", target, got, words)
		}
	}
	expect("/route/v1/car/7,45;7.001,45", `"duration":10,`)
	expect("/route/v1/walking/7,45;7.001,45?radiuses=5;5", `"duration":60,`)
	expect("/route/v1/car/7,45;7,45;7,45", "TooBig")
	expect("/route/v1/car/"+strings.Repeat("7", 1<<20), "TooBig")
	expect("/", "<canvas")

	var changes salt.Changes
	changes.SetCost("a", "b", 25)
	must(builder.Update(t.Context(), car, &changes, builder.UpdateOptions{}))
	p.awaitLog(t, "version=2")
	expect("/route/v1/car/7,45;7.001,45", `"duration":25,`)

	if out, err := saltd(t, car, "--listen", p.address).CombinedOutput(); err == nil || !strings.Contains(string(out), "choose another address") {
		t.Errorf("a second server on the same port: %v, %s", err, out)
	}
}

func TestFinishesRequestsOnSIGTERM(t *testing.T) {
	p := start(t, buildRoad(t, "road.salt", ends, 10))
	conn, reader := p.begin(t)
	must(0, p.Process.Signal(syscall.SIGTERM))
	p.awaitLog(t, "stopping")
	time.Sleep(100 * time.Millisecond) // a server that does not wait would be gone
	must(io.WriteString(conn, body))
	if answer := must(io.ReadAll(must(http.ReadResponse(reader, nil)).Body)); !strings.Contains(string(answer), `"durations":[[0,10]]`) {
		t.Errorf("the answer is %s", answer)
	}
	if err := p.Wait(); err != nil {
		t.Error(err)
	}
}

func TestSlowClientIsCutOff(t *testing.T) {
	p := start(t, buildRoad(t, "road.salt", ends, 10), "--timeout", "1s", "--max-in-flight", "1")
	_, reader := p.begin(t)
	if answer := must(io.ReadAll(reader)); !strings.Contains(string(answer), "did not arrive in time") {
		t.Errorf("the answer is %s", answer)
	}
	if answer := p.get("/nearest/v1/x/7,45"); !strings.Contains(answer, `"Ok"`) {
		t.Errorf("the next answer is %s", answer)
	}
}
