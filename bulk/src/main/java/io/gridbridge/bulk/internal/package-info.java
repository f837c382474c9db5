/** The steps of a bulk load, which Spark and MapReduce share. They may change in any release. */
@NullMarked
package io.gridbridge.bulk.internal;

import org.jspecify.annotations.NullMarked;
