/** What a job prints and reads on its terminal. */
@NullMarked
package io.gridbridge.jobs.internal.console;

import org.jspecify.annotations.NullMarked;
