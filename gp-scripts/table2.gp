\\ Cross-checks the ten curves of Table 2 of Molina, "Equations of hyperelliptic Shimura curves".
\\
\\ Run it in the folder of these scripts, with: gp -q -f table2.gp < /dev/null
\\ It exits with status 0 if every check passes, 1 if one fails, and 2 after an error in gp.

default(recover, 0);
default(debugmem, 0);
default(parisizemax, 2^30);
if(type(shimuracurve) != "t_CLOSURE", read("shimura.gp"));
if(type(shimuracheck) != "t_CLOSURE", read("crosscheck.gp"));

check_row(record) =
{
  my(model = mapget(record, "model"), printed = mapget(record, "printed"));
  shimuracheck(record) * check_verdict(check_report(Str("the model maps to the printed y^2 = ", mapget(printed, "f")),
    () -> check_maps_to(mapget(record, "map"), check_covers(model), check_h(model), printed)));
}

check_table() =
{
  my(rows = apply(check_row, shimura_run("kurihara")));
  print(vecsum(rows), " of ", #rows, " rows passed");
  vecsum(rows) == 10;
}

quit(check_status(check_table));
