/** The suite that every store passes, and what a store's own tests share with it. */
@NullMarked
package io.gridbridge.testkit.contract;

import org.jspecify.annotations.NullMarked;
