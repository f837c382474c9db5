/** Plumbing shared by GridBridge's own modules. It may change in any release. */
@NullMarked
package io.gridbridge.internal;

import org.jspecify.annotations.NullMarked;
