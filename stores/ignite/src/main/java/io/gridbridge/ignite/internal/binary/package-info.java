/**
 * Ignite's binary format, read and written without the application's classes. Ignite's own builder
 * needs them for some fields, and its reader trusts every length.
 */
@NullMarked
package io.gridbridge.ignite.internal.binary;

import org.jspecify.annotations.NullMarked;
