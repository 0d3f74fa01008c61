# shellcheck shell=bash
# Makes Debian roots under $roots, and runs commands in them.

# Takes a name, a release, and mmdebstrap's options. A root that is there already is used again.
make_root() {
  local folder=${roots:?}/$1 release=$2
  shift 2
  [[ ! -d $folder ]] || return 0
  rm -rf --one-file-system "$folder.new"
  # This machine's way of reaching its mirror, such as a proxy.
  apt-config dump | { grep -E '^Acquire::(https?::|Check-)' || true; } >"$roots/apt.conf"
  mmdebstrap --variant minbase --aptopt "$roots/apt.conf" --dpkgopt force-unsafe-io "$@" "$release" "$folder.new"
  mv "$folder.new" "$folder"
}

# Takes a root's name, a user's number, and a script. The mounts are private, and go when the script ends.
in_root() {
  # shellcheck disable=SC2016  # the inner shell expands these
  unshare --mount bash -ec '
    for folder in dev proc sys; do mount --rbind "/$folder" "$1/$folder"; done
    cp /etc/hosts /etc/resolv.conf "$1/etc/"
    install -d -o "$2" "$1/home/$2"
    exec chroot --userspec "$2:$2" "$1" env -i -C "/home/$2" HOME="/home/$2" LANG=C.UTF-8 \
      PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive bash -euxo pipefail -c "$3"' - "$roots/$1" "$2" "$3"
}

# Takes a root's name and packages.
install_in_root() { in_root "$1" 0 "apt-get update; apt-get install -y --no-install-recommends ${*:2}"; }

# Takes a root's name. The work tree goes to ~root/foodweb there, with its files' times, so a second build is short.
copy_checkout() {
  local target=$roots/$1/home/0/foodweb
  mkdir -p "$target"
  find "$target" -mindepth 1 -maxdepth 1 ! -name 'build*' -exec rm -rf {} +
  git -c safe.directory="${checkout:?}" -C "$checkout" ls-files -z --cached --others --exclude-standard |
    tar --create --directory "$checkout" --null --ignore-failed-read --files-from - |
    tar --extract --no-same-owner --directory "$target"
}
