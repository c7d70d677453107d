package store_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"salt.example/salt.git/internal/storage/atomicfile"
	"salt.example/salt.git/store"
)

const nobody = 65534

func TestANewStoreIsAsPrivateAsItsFile(t *testing.T) {
	for name, write := range map[string]func(context.Context, file) error{"update": update, "build": build} {
		for mode, want := range map[os.FileMode]os.FileMode{0o600: 0o600, 0o664: 0o664, 0o550: 0o640} {
			f := newFile(t, 3).withoutStore(t)
			check(os.Chmod(f.path(), mode))
			_ = os.Chown(f.path(), nobody, nobody) // only the superuser may
			check(write(ctx, f))
			got, owner := must(os.Stat(f.store().Path())), must(os.Stat(f.path())).Sys().(*syscall.Stat_t)
			if s := got.Sys().(*syscall.Stat_t); got.Mode() != want || s.Uid != owner.Uid || s.Gid != owner.Gid {
				t.Errorf("%s of a file with mode %o gives a store with mode %o and owner %d:%d", name, mode, got.Mode(), s.Uid, s.Gid)
			}
		}
	}
}

// readableByNobody is an access control list that lets that one user read.
func readableByNobody() []byte {
	type entry struct {
		Tag, Permissions uint16
		ID               uint32
	}
	const owner, user, group, mask, others, noID = 0x01, 0x02, 0x04, 0x10, 0x20, 1<<32 - 1
	return must(binary.Append([]byte{2, 0, 0, 0}, binary.LittleEndian, []entry{{owner, 6, noID}, {user, 4, nobody}, {group, 0, noID}, {mask, 4, noID}, {others, 0, noID}}))
}

func TestAccessControlListsAreKept(t *testing.T) {
	const access, byDefault = "system.posix_acl_access", "system.posix_acl_default"
	for _, want := range [][]byte{readableByNobody(), nil} {
		f := newFile(t, 3).withoutStore(t)
		holder, kind := f.path(), access
		if want == nil { // a file without a list does not gain its folder's
			holder, kind = filepath.Dir(holder), byDefault
		}
		if err := syscall.Setxattr(holder, kind, readableByNobody(), 0); err != nil {
			t.Skip(err)
		}
		check(update(ctx, f))
		check(prune(ctx, f))
		for _, path := range []string{f.path(), f.store().Path()} {
			got := make([]byte, 100)
			if n, _ := syscall.Getxattr(path, access, got); !bytes.Equal(got[:max(n, 0)], want) {
				t.Errorf("%s has the list %x, want %x", path, got[:max(n, 0)], want)
			}
		}
	}
}

func TestADeadWriterStopsNoOtherUser(t *testing.T) {
	const variable = "SALT_TEST_OTHER_USER"
	if path := os.Getenv(variable); path != "" {
		check(syscall.Setuid(nobody))
		patience, cancel := context.WithTimeout(ctx, 20*time.Second)
		defer cancel()
		check(update(patience, file(path)))
		return
	}
	if os.Getuid() != 0 {
		t.Skip("only the superuser can act as another user")
	}
	// In a sticky folder, the dead writer's files cannot be removed.
	for _, mode := range []os.FileMode{0o777, 0o777 | os.ModeSticky} {
		f := newFile(t, 3)
		folder := filepath.Dir(f.path())
		check(os.Chmod(filepath.Dir(folder), 0o755))
		check(os.Chmod(folder, mode))
		check(os.Chown(f.path(), nobody, nobody))
		check(os.Chown(f.store().Path(), nobody, nobody))
		umask := syscall.Umask(0o077)
		_, kill, _ := startWriter(t, "update", f, 4)
		syscall.Umask(umask)
		kill()

		other := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		other.Env = append(os.Environ(), variable+"="+f.path())
		if out, err := other.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		f.wantHistory(t, 2, lengths{1: 3, 2: 1002})
	}
}

// Windows renames nothing over a file that is open. Linux can list those that are.
func TestNothingIsRenamedOverAnOpenFile(t *testing.T) {
	store.AsOnWindows(t)
	for name, j := range map[string]func(context.Context, file) error{"update": update, "prune": prune, "rollback": rollback, "build": build} {
		f := newFile(t, 3)
		must(f.set(0, 10))
		must(f.set(1, 100))
		reader := must(bolt.Open(f.store().Path(), 0, &bolt.Options{ReadOnly: true}))
		time.AfterFunc(400*time.Millisecond, func() { reader.Close() })
		restore := atomicfile.SetHook(func(step string) error {
			for _, fd := range must(filepath.Glob("/proc/self/fd/*")) {
				if open, _ := os.Readlink(fd); step == "rename" && strings.HasPrefix(open, f.path()) {
					t.Errorf("%s renames while %s is open", name, open)
				}
			}
			return nil
		})
		check(j(ctx, f))
		restore()
	}
}
