package baseline

import (
	"fmt"
	"strings"
	"testing"
)

// TestFilesStayReadable has today's commands work on files that the release
// wrote. The release must then still verify them, and find its own answers there.
func TestFilesStayReadable(t *testing.T) {
	t.Parallel()
	oldDir := releaseFiles(t)
	newDir := copyOf(t, oldDir)
	for _, name := range []string{"town", "net"} {
		for _, step := range []struct{ line, result string }{
			{"saltbuild unpack NAME.saltz -o unpacked.salt", "unpacked.salt"},
			{"saltbuild export NAME.salt 2 -o exported.salt", "exported.salt"},
			{"saltbuild update NAME.salt NAME-late.csv", "NAME.salt"},
			{"saltbuild rollback NAME.salt 3", "NAME.salt"},
			{"saltbuild prune NAME.salt --keep 3", "NAME.salt"},
			{"saltbuild pack NAME.salt -o packed.saltz", "packed.saltz"},
		} {
			expand := strings.NewReplacer("NAME", name).Replace
			line, result := expand(step.line), expand(step.result)
			release.must(t, oldDir, line)
			today.must(t, newDir, line)
			check := "saltbuild verify " + result + " >&2\n"
			if strings.HasSuffix(result, ".saltz") {
				check, result = check+"saltbuild unpack "+result+" -o unpacked.salt\n", "unpacked.salt"
			}
			check += fmt.Sprintf("saltq matrix %s --sources %s-nodes.csv --format csv", result, name)
			if problem := comparisons["same"](release.must(t, newDir, check), release.must(t, oldDir, check)); problem != "" {
				t.Errorf("after %s: %s", line, problem)
			}
		}
	}
}

// TestNewFilesAreReadOrRefused gives the release files that today's commands
// built. It must read those of format 1, and refuse any other as newer.
func TestNewFilesAreReadOrRefused(t *testing.T) {
	t.Parallel()
	dir := copyOf(t, "testdata")
	today.must(t, dir, "source setup.sh")
	for _, name := range []string{"town", "net"} {
		isOld := strings.Contains(today.must(t, dir, "saltq info --format csv "+name+".salt"), "\nformat,1\n")
		for _, line := range []string{
			"saltq matrix NAME.salt --sources NAME-nodes.csv",
			"saltbuild verify NAME.salt",
			"saltbuild update NAME.salt NAME-late.csv",
			"saltbuild unpack NAME.saltz -o unpacked.salt",
		} {
			line = strings.ReplaceAll(line, "NAME", name)
			r := release.run(t, dir, line)
			refused := r.code == 1 && strings.Contains(r.stderr, "newer")
			// A packed file has a version of its own, which may be newer than its index's.
			if ok := isOld && r.code == 0 || refused && (!isOld || strings.Contains(line, "unpack")); !ok {
				t.Errorf("%s: the release ends with %d: %s", line, r.code, r.stderr)
			}
		}
	}
}
