package partition

// CheckedSplit serves the tests of real networks, whose reader imports this package.
var CheckedSplit = split
