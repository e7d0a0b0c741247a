/** The flags that name a cluster, for {@code serve} and for the commands that work on the topics. */
@NullMarked
package dev.keyward.app.cluster;

import org.jspecify.annotations.NullMarked;
