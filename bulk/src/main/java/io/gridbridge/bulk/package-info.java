/** What a job calls for a bulk load: the MapReduce builder and the options. */
@NullMarked
package io.gridbridge.bulk;

import org.jspecify.annotations.NullMarked;
