/** Reading and writing RFiles. The code that knows their byte layout is here and nowhere else. */
@NullMarked
package io.gridbridge.accumulo.internal.rfile;

import org.jspecify.annotations.NullMarked;
