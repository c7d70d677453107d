package overlay

// Test networks are small, and their cells should still be repaired.
func init() { leastRepairedSize = 0 }
