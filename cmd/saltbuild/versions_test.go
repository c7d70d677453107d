package main

import (
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"

	"salt.example/salt.git/cmd/internal/cli"
)

var timestamp = regexp.MustCompile(`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ`)

func TestVersionVerbs(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"edges.csv": "source,target,cost,toll\na,b,5,0\nb,c,7,2\n",
		"jam.csv":   "source,target,cost\na,b,50\nc,a,1\n",
		"tolls.csv": "x;y;price\nb;c;closed\n",
		"stray.csv": "source,target,cost\nc,a,1\n",
		"bad.csv":   "source,target,cost\na,b,1\nb,c,soon\n",
		"none.csv":  "source,target,cost\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	// run checks the exit code and some words on standard error.
	run := func(line string, code int, words string) (stdout string) {
		t.Helper()
		var out, notes strings.Builder
		root := rootCommand()
		root.SetArgs(strings.Split(line, " "))
		root.SetOut(&out)
		root.SetErr(&notes)
		if got := cli.Run(root); got != code || !strings.Contains(notes.String(), words) {
			t.Fatalf("saltbuild %s ends with %d and %q, want %d and %q", line, got, notes.String(), code, words)
		}
		return timestamp.ReplaceAllString(out.String(), "TIME")
	}

	run("build edges.csv --metric cost --metric toll -o a.salt", 0, "")
	run("update a.salt jam.csv -m =1+1", 0, "passed over 1 row that matched no arc:\n  line 3: no such arc from \"c\" to \"a\"\nversion 2: 1 arc changed in cost\n")
	run("update a.salt tolls.csv --metric toll --from-column x --to-column y --cost-column price -m two\nlines", 0, "version 3: 1 arc changed in toll")
	run("update a.salt none.csv", 0, "changes nothing\na.salt is unchanged")
	run("update a.salt stray.csv", cli.Failed, "no change matches")
	run("update a.salt bad.csv", cli.Failed, "line 3")
	run("update jam.csv a.salt", cli.Failed, "jam.csv: not a SALT file")
	run("update a.salt", cli.WrongUsage, "missing CHANGES")
	run("update a.salt --reset", 0, "version 4: 2 arcs changed in cost and toll")
	run("rollback a.salt 2", 0, "version 5: 1 arc changed in cost")
	run("rollback a.salt 9", cli.Failed, "the history runs from 1 to 5")
	run("rollback a.salt last", cli.WrongUsage, "a number from 1")

	const want = `version,time,metric,changed,current,note
1,TIME,cost+toll,0,false,as built
2,TIME,cost,1,false,'=1+1
3,TIME,toll,1,false,"two
lines"
4,TIME,cost+toll,2,false,
5,TIME,cost,1,true,rollback to version 2
`
	if got := run("log a.salt --format csv", 0, ""); got != want {
		t.Errorf("the log is\n%s", got)
	}
	if got := run("log a.salt", 0, ""); strings.Count(got, "\n") != 6 || !strings.Contains(got, `"two\nlines"`) || !strings.Contains(got, "*        rollback") {
		t.Errorf("the log is\n%s", got)
	}
	run("log a.salt --format xml", cli.WrongUsage, "text, csv and json")

	run("export a.salt 3 -o b.salt", 0, "wrote b.salt")
	run("export a.salt 3", cli.WrongUsage, "-o FILE is missing")
	run("export a.salt 3 -o a.salt", cli.WrongUsage, "overwrite an input")
	run("log b.salt", cli.Failed, "there is no b.salt.db")
	run("update b.salt jam.csv", 0, "one starts at version 3")

	run("prune a.salt", cli.WrongUsage, "--keep N")
	run("prune a.salt --keep 1", 0, "dropped 3 versions and kept 2")
	run("rollback a.salt 3", cli.Failed, "3 was pruned")
	var rows []logRow
	err := json.Unmarshal([]byte(run("log a.salt --format json", 0, "")), &rows)
	if err != nil || len(rows) != 2 || rows[1] != (logRow{5, "TIME", "cost", 1, true, "rollback to version 2"}) {
		t.Errorf("the log is %+v, %v", rows, err)
	}
}
