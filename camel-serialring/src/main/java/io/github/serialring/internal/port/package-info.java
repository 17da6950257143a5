/** One named port and the endpoints that share it. It puts reading, writing and delivery together, and knows no Camel. */
@NullMarked
package io.github.serialring.internal.port;

import org.jspecify.annotations.NullMarked;
