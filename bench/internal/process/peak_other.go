//go:build !unix

package process

import "os"

func peakBytes(*os.ProcessState) int64 { return 0 }
