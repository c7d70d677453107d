package atomicfile

import "sync/atomic"

var hook atomic.Pointer[func(step string) error]

// SetHook lets a test inject faults. The hook is called before each "create",
// "write", "sync", "rename" and "syncdir", and by Step. If it returns an error,
// the step fails with that error and is not carried out.
func SetHook(h func(step string) error) (restore func()) {
	old := hook.Swap(&h)
	return func() { hook.Store(old) }
}

// Step consults the hook, if there is one, before a step of the given name.
func Step(name string) error {
	if h := hook.Load(); h != nil && *h != nil {
		return (*h)(name)
	}
	return nil
}
