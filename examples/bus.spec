speed every 10 ms ± 1 ms
brake every 20 ms ± 1 ms
