/** The two formats for Hadoop's older {@code org.apache.hadoop.mapred} API. */
@NullMarked
package io.gridbridge.mapred;

import org.jspecify.annotations.NullMarked;
