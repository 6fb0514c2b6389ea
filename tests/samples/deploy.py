from subprocess import run as sh

sh("make site", shell=True, cwd=root)
copy(site, mirror)
wait(double(delay + 1))
