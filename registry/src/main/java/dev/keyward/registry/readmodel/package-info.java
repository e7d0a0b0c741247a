/** The api node's read model: the events and the usage totals, folded into RocksDB and indexed for every list. */
@NullMarked
package dev.keyward.registry.readmodel;

import org.jspecify.annotations.NullMarked;
