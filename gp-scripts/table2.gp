\\ Cross-checks the ten curves of Table 2 of Molina, "Equations of hyperelliptic Shimura curves".
\\
\\ Run it in the folder of these scripts, with: gp -q -f table2.gp < /dev/null
\\ It exits with status 0 only if every check passes.

default(recover, 0);
if(type(shimuracurve) != "t_CLOSURE", read("shimura.gp"));
if(type(shimuracheck) != "t_CLOSURE", read("crosscheck.gp"));

check_row(record) =
{
  my(model = mapget(record, "model"), printed = mapget(record, "printed"));
  shimuracheck(record) * check_report(Str("the model maps to the printed y^2 = ", mapget(printed, "f")),
    () -> check_maps_to(mapget(record, "map"), check_covers(model), check_h(model), printed));
}

{
  my(rows = apply(check_row, shimura_run("kurihara")));
  print(vecsum(rows), " of ", #rows, " rows passed");
  quit(vecsum(rows) != 10);
}
