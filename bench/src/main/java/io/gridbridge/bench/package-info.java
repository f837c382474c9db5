/** The harness of {@code scripts/bench}: it runs contenders in turn and prints their ratios. */
@NullMarked
package io.gridbridge.bench;

import org.jspecify.annotations.NullMarked;
