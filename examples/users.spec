at most 4 fail within 1 min per user
never fail 3 times then ok within 1 min per user
ok at least every 10 min
