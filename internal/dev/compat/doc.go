// Package compat holds the tests that keep the project to its word: the exported
// API stays as recorded, and the manual's commands work as shown.
package compat
