format_version: 1
title: Simulated networks with feedback
use: full
shape: 3 networks of 5 or 6 nodes, 20 runs of 500 volumes each
tr: 1.2
filtering: as simulated
terms: CC0.
credit: Sanchez-Romero et al. (2019).
files:
  Network1_amp/Network1_amp.ground.truth.graph.txt:
    sha256: da7b270505ad89f70777b89b98f4b0ae8ac4f860cfd80e6bdb73739d3a343774
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/ground.truth/Network1_amp/Network1_amp.ground.truth.graph.txt
  Network1_amp/sim-01.Network1_amp.continuous.txt:
    sha256: 6cbaddc6d15ff197bbc9f4efa5f669dddbb1b1a8d9e2f1accb6404bf831fd0c9
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-01.Network1_amp.continuous.txt
  Network1_amp/sim-02.Network1_amp.continuous.txt:
    sha256: 62cc5193b7b273bcf4d65f169636fd5962e2fdbd071407b8701c7edd1821f437
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-02.Network1_amp.continuous.txt
  Network1_amp/sim-03.Network1_amp.continuous.txt:
    sha256: 4b25431514935637376908d6f0c278cb80662e1d377b89249453f61fd6e376a0
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-03.Network1_amp.continuous.txt
  Network1_amp/sim-04.Network1_amp.continuous.txt:
    sha256: 0e2c2bbb8ba3067c849763d05a78ca522164f403d6d3c34ae1d53d56565a0670
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-04.Network1_amp.continuous.txt
  Network1_amp/sim-05.Network1_amp.continuous.txt:
    sha256: 20d5caba4511aa752d58ce0574224661ac78c6211f0ee17bbedad44445223fba
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-05.Network1_amp.continuous.txt
  Network1_amp/sim-06.Network1_amp.continuous.txt:
    sha256: ed203a14ca80f9f671e366739764174648b1e0285dcf8e7f3443165d0c35ccbf
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-06.Network1_amp.continuous.txt
  Network1_amp/sim-07.Network1_amp.continuous.txt:
    sha256: 713d12bbce8bf857d166b2419271dc13de1396f4a0f023a5145951ae817d1170
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-07.Network1_amp.continuous.txt
  Network1_amp/sim-08.Network1_amp.continuous.txt:
    sha256: 9e5593e3da7b1a21dc7fdf43d9e3138a2341f852ebfa8b70d7d4ba918755a954
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-08.Network1_amp.continuous.txt
  Network1_amp/sim-09.Network1_amp.continuous.txt:
    sha256: 6631e880914ef56958138aa9462781c171b3d155b32c04b72597dae0b1526ced
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-09.Network1_amp.continuous.txt
  Network1_amp/sim-10.Network1_amp.continuous.txt:
    sha256: 64c83523ee6fb012a9d37a72b7c4c38dda2536d823dd248e7fe5889ab1a40b37
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-10.Network1_amp.continuous.txt
  Network1_amp/sim-11.Network1_amp.continuous.txt:
    sha256: a4f8e6e0122877393943a026e3ac0772e20ea81d96b6f52cf83009e3b90f55e6
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-11.Network1_amp.continuous.txt
  Network1_amp/sim-12.Network1_amp.continuous.txt:
    sha256: 92181ed71f335c0c8fbc2e36ff458a2276501d9e794fa05b59710fe2d2ae4f7d
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-12.Network1_amp.continuous.txt
  Network1_amp/sim-13.Network1_amp.continuous.txt:
    sha256: db4180111bced3c8ef654128b00ed09cabb16927babf4578021830c90b12f2e8
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-13.Network1_amp.continuous.txt
  Network1_amp/sim-14.Network1_amp.continuous.txt:
    sha256: 3dde0c028ee59697f3ef8e474240227aed77e93be410121deb913d8a8de4d0ff
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-14.Network1_amp.continuous.txt
  Network1_amp/sim-15.Network1_amp.continuous.txt:
    sha256: 23856e83a03b6433e4e2a18e50485e6dcc2f534400bc2932beac469bdde45af7
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-15.Network1_amp.continuous.txt
  Network1_amp/sim-16.Network1_amp.continuous.txt:
    sha256: 0c61d8dfaf8cdb86dcb37fe425c10aff20c27c0810f2cf7311ed09898721d594
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-16.Network1_amp.continuous.txt
  Network1_amp/sim-17.Network1_amp.continuous.txt:
    sha256: 8eeda5991567a744cf6bec37190f06c9f190a3e97f345b0676782b6f8112f5c0
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-17.Network1_amp.continuous.txt
  Network1_amp/sim-18.Network1_amp.continuous.txt:
    sha256: c438cb6baf25f1355d5946b30ce38b821159f655576a8c6c18c6e3262a4484d6
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-18.Network1_amp.continuous.txt
  Network1_amp/sim-19.Network1_amp.continuous.txt:
    sha256: 946046888d1e81e80e4d49d670d8cf3d8f56f7bb56d21dde9b98dfc2bb64d347
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-19.Network1_amp.continuous.txt
  Network1_amp/sim-20.Network1_amp.continuous.txt:
    sha256: 200df5b5a648a659f8c7d077f6fbada198df694994a8a45962f40b07aed29fd0
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network1_amp/sim-20.Network1_amp.continuous.txt
  Network5_cont/Network5_cont.ground.truth.graph.txt:
    sha256: d760e9f7b6b48b8ea4905181281ef99e4f2327f3cbffcfad737dca1c4249a366
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/ground.truth/Network5_cont/Network5_cont.ground.truth.graph.txt
  Network5_cont/sim-01.Network5_cont.continuous.txt:
    sha256: eb948f8273ce483d0edaef30d36feb03a1ff7c97a05a56c121723900a92cf6fc
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-01.Network5_cont.continuous.txt
  Network5_cont/sim-02.Network5_cont.continuous.txt:
    sha256: 1135771e470f72a8e025ab02e64b9acece8b22f9f59d146229bcb856930acb0a
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-02.Network5_cont.continuous.txt
  Network5_cont/sim-03.Network5_cont.continuous.txt:
    sha256: 30734e7f762e52d36d4ee95dee79069cf602073535fff673410db31d86e17f95
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-03.Network5_cont.continuous.txt
  Network5_cont/sim-04.Network5_cont.continuous.txt:
    sha256: b971863e15b406ed7327e831834730d00f41b77cbc3140f85a2d9918fadd0504
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-04.Network5_cont.continuous.txt
  Network5_cont/sim-05.Network5_cont.continuous.txt:
    sha256: 2509bb733d751edd31f160666a12d92684fcabee47847d630f69cad47de2c7c5
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-05.Network5_cont.continuous.txt
  Network5_cont/sim-06.Network5_cont.continuous.txt:
    sha256: 636e245c570a871670399dde0925ffa338e59639d7dba1547347e12e00e8db9e
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-06.Network5_cont.continuous.txt
  Network5_cont/sim-07.Network5_cont.continuous.txt:
    sha256: cc105a1774255a74721badb6b3f3ce6eb66ebca6d74929419c353d14a06cd3c8
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-07.Network5_cont.continuous.txt
  Network5_cont/sim-08.Network5_cont.continuous.txt:
    sha256: 8598072c7ee6c92961317dad41143957d98732d814800fa89c1515318070ba00
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-08.Network5_cont.continuous.txt
  Network5_cont/sim-09.Network5_cont.continuous.txt:
    sha256: 3fa37c07bbf5aebd6affd20891ff75d099bd9ee3c0a34261d8c2e3e8458d2a80
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-09.Network5_cont.continuous.txt
  Network5_cont/sim-10.Network5_cont.continuous.txt:
    sha256: 52010a0f2f07af4106076588bfb5f48c1ef5982f88aff2a1dc3b93a540c95c4a
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-10.Network5_cont.continuous.txt
  Network5_cont/sim-11.Network5_cont.continuous.txt:
    sha256: deb9356c593b79d3e3d84dbf9de9905c142033ce418df176b0087583fb4a9dfc
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-11.Network5_cont.continuous.txt
  Network5_cont/sim-12.Network5_cont.continuous.txt:
    sha256: a6ab5ac6cd6cb83025c6674bb7efb8aaa714dfbe4a3e3c16d6f66f2334646ba3
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-12.Network5_cont.continuous.txt
  Network5_cont/sim-13.Network5_cont.continuous.txt:
    sha256: 7b83019bb532e962918075568df88cf480010e817667b71e1fb639e08482cf87
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-13.Network5_cont.continuous.txt
  Network5_cont/sim-14.Network5_cont.continuous.txt:
    sha256: c65bca05a8040c276b6c694fd1f44c5cca69f13297d8b3f3b679b78bc1174d28
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-14.Network5_cont.continuous.txt
  Network5_cont/sim-15.Network5_cont.continuous.txt:
    sha256: 8c67953fbaef8747b078cc5c4ac388c34a83ea56ce978ccdf969415bce778403
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-15.Network5_cont.continuous.txt
  Network5_cont/sim-16.Network5_cont.continuous.txt:
    sha256: 7af6065216ca38994187f6534b6f3f7cfa5a21f2cadaa5740586a0b3c59d624c
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-16.Network5_cont.continuous.txt
  Network5_cont/sim-17.Network5_cont.continuous.txt:
    sha256: 269054155bfc6740028a509403d483d8a5e759b3db826d21111f63bc81d7fb91
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-17.Network5_cont.continuous.txt
  Network5_cont/sim-18.Network5_cont.continuous.txt:
    sha256: d57a3867d626d3d4c317d889ec4f4929b6eeeec8d4c3eafeb20d0a0136c89c0c
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-18.Network5_cont.continuous.txt
  Network5_cont/sim-19.Network5_cont.continuous.txt:
    sha256: 84eb0f898b7194c24719014f6a79225fc285f45f91052e572aadbff7731804d2
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-19.Network5_cont.continuous.txt
  Network5_cont/sim-20.Network5_cont.continuous.txt:
    sha256: b30434e4cd0c8a3c2451fddbbe7f6ef2602cb2a04cf9f4df9af25b83231b4f8e
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network5_cont/sim-20.Network5_cont.continuous.txt
  Network7_amp/Network7_amp.ground.truth.graph.txt:
    sha256: 4fa66e97dde2cbbd23e41838317f4a4ee105c5c4e294da81a83ba2599f7453b0
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/ground.truth/Network7_amp/Network7_amp.ground.truth.graph.txt
  Network7_amp/sim-01.Network7_amp.continuous.txt:
    sha256: d2e0b700dfa148369671ecb4e9d469b9d1ceac049b983c60f1c3468277663d91
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-01.Network7_amp.continuous.txt
  Network7_amp/sim-02.Network7_amp.continuous.txt:
    sha256: 630c315413fa059c0fe0b7b675c83ec587a3c6addf3c37df80b56c2c42353bfa
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-02.Network7_amp.continuous.txt
  Network7_amp/sim-03.Network7_amp.continuous.txt:
    sha256: 4ceea24c6c31d5c069c835707d95644ab63ef4ae67fb1353d3929d96cfb7fae6
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-03.Network7_amp.continuous.txt
  Network7_amp/sim-04.Network7_amp.continuous.txt:
    sha256: 2227b80f6ff433de84c279662cb36bebe29750fd442a336c3d4c8310826227c7
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-04.Network7_amp.continuous.txt
  Network7_amp/sim-05.Network7_amp.continuous.txt:
    sha256: 762898d16030a53371296cf2ce4814789506c1c09801ddee897e32a5832d6a16
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-05.Network7_amp.continuous.txt
  Network7_amp/sim-06.Network7_amp.continuous.txt:
    sha256: 509e05c2e35a29c9ee49f4892524ad155327ef3145ffd831ca9819a937a928d5
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-06.Network7_amp.continuous.txt
  Network7_amp/sim-07.Network7_amp.continuous.txt:
    sha256: e15cdd99e89aa2f836fd53c7e0cbee83904b83f77689c2d35bd7ad4276349ca7
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-07.Network7_amp.continuous.txt
  Network7_amp/sim-08.Network7_amp.continuous.txt:
    sha256: 9a0623e8f1e6d3d70c6d1e0454b1417504d6a0e9b1b2e5ba10226a37f8f9fbd0
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-08.Network7_amp.continuous.txt
  Network7_amp/sim-09.Network7_amp.continuous.txt:
    sha256: 6ad3835a0b2cd6c715986e775d24f19af61ccf72e69c52749de8dc06616cfd91
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-09.Network7_amp.continuous.txt
  Network7_amp/sim-10.Network7_amp.continuous.txt:
    sha256: 8db266054cd83bad0fe9b01b8da8999314dae819a153d495d2da5066c440137d
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-10.Network7_amp.continuous.txt
  Network7_amp/sim-11.Network7_amp.continuous.txt:
    sha256: dcd6180ea6992ba161964abb4f5a2ae2d7c28dc2148b97529e3663706d15ad51
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-11.Network7_amp.continuous.txt
  Network7_amp/sim-12.Network7_amp.continuous.txt:
    sha256: c49acf280754c54b3334d037001d75701ea01a320e5c2e0dbd9023a7ec9be274
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-12.Network7_amp.continuous.txt
  Network7_amp/sim-13.Network7_amp.continuous.txt:
    sha256: a36503ff0a98a024ca443a75f14dbc2b544209b2e79ab763fa49a113e3011f1e
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-13.Network7_amp.continuous.txt
  Network7_amp/sim-14.Network7_amp.continuous.txt:
    sha256: e356967f2e26b8abdd3e442a93425c7c4d432da60b097dcdb0845e9bc233c252
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-14.Network7_amp.continuous.txt
  Network7_amp/sim-15.Network7_amp.continuous.txt:
    sha256: 151eda37c5611cd4bc24d46d7ba22d34ee9584ad2b7b4d56484793f2e68d2c44
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-15.Network7_amp.continuous.txt
  Network7_amp/sim-16.Network7_amp.continuous.txt:
    sha256: 01d7a17ad285c8efa8cec0797994f65179d76e59c0f2623605978f0176ca6448
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-16.Network7_amp.continuous.txt
  Network7_amp/sim-17.Network7_amp.continuous.txt:
    sha256: 538eb3dabae427f9b2e2829c749ac56fc3c2f44ebbf934489a7774e180d8228d
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-17.Network7_amp.continuous.txt
  Network7_amp/sim-18.Network7_amp.continuous.txt:
    sha256: c936a748642148babd6d5619c62f8f7f920841ce3f1bbaeecf6f89f8eb944fa7
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-18.Network7_amp.continuous.txt
  Network7_amp/sim-19.Network7_amp.continuous.txt:
    sha256: 849f14dbd7b569b3cfa58905a932bddeef1ff7b06428829a0af5c28b49274e78
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-19.Network7_amp.continuous.txt
  Network7_amp/sim-20.Network7_amp.continuous.txt:
    sha256: 99bf44840c5aad5b068778196de36cba7ce2341839a0bdc0dda0c11d1676c8a3
    source: https://raw.githubusercontent.com/cmu-phil/example-causal-datasets/a23adc349a23fc34d258193b45c60522ca6355b4/simulated/feedbacks/data/Network7_amp/sim-20.Network7_amp.continuous.txt
