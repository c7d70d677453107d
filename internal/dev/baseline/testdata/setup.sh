# Writes two indexes, each with a store of several versions and a packed copy:
# town from OpenStreetMap, and net from a table.
saltbuild demo demo >/dev/null
mv demo/saltmere.salt town.salt
mv demo/saltmere.salt.db town.salt.db
saltq range town.salt 837 10m --format csv | cut -d, -f1 | awk 'NR % 50 == 1' >town-nodes.csv
head -n 5 demo/traffic.csv | sed 's/,[0-9]*$/,0/' >town-closed.csv
tail -n 5 demo/traffic.csv | sed 's/,[0-9]*$/,90/' >town-late.csv
saltbuild update town.salt demo/traffic.csv -m "rush hour"
saltbuild update town.salt town-closed.csv
saltbuild update town.salt --reset
saltbuild rollback town.salt 2
saltbuild pack town.salt -o town.saltz

saltbuild build net.csv --coords net-nodes.csv --metric time --metric distance --unit time=s --unit distance=m -o net.salt
saltbuild update net.salt net-works.csv -m works
saltbuild update net.salt net-late.csv --metric distance
saltbuild rollback net.salt 2
saltbuild pack net.salt -o net.saltz
