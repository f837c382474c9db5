/** Accumulo through GridBridge, against Accumulo's own connector. */
@NullMarked
package io.gridbridge.bench.accumulo;

import org.jspecify.annotations.NullMarked;
