/** Accumulo's own format for Hadoop's {@code mapred} API. */
@NullMarked
package io.gridbridge.accumulo.mapred;

import org.jspecify.annotations.NullMarked;
