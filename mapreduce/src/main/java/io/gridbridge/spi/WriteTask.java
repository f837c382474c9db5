package io.gridbridge.spi;

/**
 * Identifies a writing task. A retry has the same identity as the attempt that it replaces.
 *
 * @param write unique to one write of one job
 * @param partition the task's number within that write
 */
public record WriteTask(String write, int partition) {}
