/** The Ignite store on the thin client. Nothing here is for users to call. */
@NullMarked
package io.gridbridge.ignite.internal;

import org.jspecify.annotations.NullMarked;
