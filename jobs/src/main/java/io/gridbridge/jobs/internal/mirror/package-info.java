/** Keeps one table in step with another, through any gap. */
@NullMarked
package io.gridbridge.jobs.internal.mirror;

import org.jspecify.annotations.NullMarked;
