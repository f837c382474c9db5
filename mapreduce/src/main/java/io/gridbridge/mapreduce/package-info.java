/** What a job calls: the two Hadoop formats, their builders and the options of every store. */
@NullMarked
package io.gridbridge.mapreduce;

import org.jspecify.annotations.NullMarked;
