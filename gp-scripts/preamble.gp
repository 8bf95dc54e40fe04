default(recover, 0);
default(debugmem, 0);
default(parisizemax, 2^31);
default(threadsizemax, 2^30);
\\ The file reads itself, so that a syntax error or a missing end gives the status 2, as any other error of gp does.
{
if(READINGS != 'READINGS, READINGS++,
  READINGS = 1;
  iferr(read(""), cause, if(READINGS > 1, print("  gp stopped, and nothing is shown: ", cause)));
  if(READINGS > 1, quit(2)));
}
