format_version: 1
title: Optogenetic stimulation of the dorsal raphe in mice
use: full
shape: 8 transgenic and 6 wild-type mice, up to 4 sessions; a yellow-light and a blue-light run of 28
  regions × 680 volumes (the TR is inferred)
tr: 1.0
filtering: unfiltered
terms: No licence stated; the source images (OpenNeuro ds005077) are CC0.
credit: Hamada et al. (2024).
files:
  session1/TPH10_main_preprocessed.mat:
    sha256: 13c62d6c1b356185594b0b984d268e05b7b4e9a8ec95ada796227601b4c374ce
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/TPH10_main_preprocessed.mat
  session1/TPH11_main_preprocessed.mat:
    sha256: b8432ba51d8a4408b11514e07dd3fac0c5b7c649c9e12c431ce305333f50e6a0
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/TPH11_main_preprocessed.mat
  session1/TPH2_main_preprocessed.mat:
    sha256: b33d2dfbbc9f4cdc0ea228b2e114a5ec0928c839542d9d08e3ce983ec6a9337f
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/TPH2_main_preprocessed.mat
  session1/TPH4_main_preprocessed.mat:
    sha256: 6bb3aae491be853e2c07a17950a2e208111581c910b458b610c106f4f4926851
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/TPH4_main_preprocessed.mat
  session1/TPH5_main_preprocessed.mat:
    sha256: a8bdae3a86d6b38f3d6eb7b9c739756f31996a6e3e8b4db2915d5b214f4f8f2d
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/TPH5_main_preprocessed.mat
  session1/TPH6_main_preprocessed.mat:
    sha256: 8c77839b4f6fe69a8d270169bfd378be6dcc135d3bc8873c6990f35e814cf6c3
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/TPH6_main_preprocessed.mat
  session1/TPH8_main_preprocessed.mat:
    sha256: f0dcb9e5b9f0193ed2146970d6b69daf1fc92294e59241d00035c42ed1be0f62
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/TPH8_main_preprocessed.mat
  session1/TPH9_main_preprocessed.mat:
    sha256: bc8ec8bf82d5ce71c817f82a6c7bbec6d9708710aebbce47e15769b6c2dd21c6
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/TPH9_main_preprocessed.mat
  session1/WT10_main_preprocessed.mat:
    sha256: fd64e9f91457b4f7a813eee6412a5382487158cb91607af96ef34eb24c778147
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/WT10_main_preprocessed.mat
  session1/WT1_main_preprocessed.mat:
    sha256: 49ca82cc57941767747a00e3fa7b7f757985419ae3b5f70503b5bb2c4355bccc
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/WT1_main_preprocessed.mat
  session1/WT6_main_preprocessed.mat:
    sha256: ab2bba3d2340f8142e786200bc8bd9d071f5d5068b1c8e8bb9aa8914b1996930
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/WT6_main_preprocessed.mat
  session1/WT7_main_preprocessed.mat:
    sha256: 8cd0537883265bd2a6ea7a47658e24ad7ce6c3efbe7001504048df0927e7be29
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/WT7_main_preprocessed.mat
  session1/WT8_main_preprocessed.mat:
    sha256: 93aca78558edd328836712934b889df98168a5da90c7e194e4de2a99c426beb9
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/WT8_main_preprocessed.mat
  session1/WT9_main_preprocessed.mat:
    sha256: ec5f528ca1c3d07437cc50f9a539b692303a035baccacc5f7c5af2aca7e70060
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session1/WT9_main_preprocessed.mat
  session2/TPH11_main_preprocessed.mat:
    sha256: 53ec928edf2a803405e997f82446d0cccf9a842948c0a59327535689f3119316
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/TPH11_main_preprocessed.mat
  session2/TPH2_main_preprocessed.mat:
    sha256: c17ca933dca0858777a9bc832019bc15e707aa0f6f67c9a4bc5b2c1ec848b5ce
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/TPH2_main_preprocessed.mat
  session2/TPH4_main_preprocessed.mat:
    sha256: 2531322a35912c49752ae1605959015c23ecbf41e37be4a61e7ac0c0ddf9ea93
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/TPH4_main_preprocessed.mat
  session2/TPH5_main_preprocessed.mat:
    sha256: ee2d20d1d5abcc9860b8383be9e4fff90bb5fd1332dc430d0366621a445f5089
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/TPH5_main_preprocessed.mat
  session2/TPH6_main_preprocessed.mat:
    sha256: 6cc91e5b964871c801c41874adef90b8183668e0c712364328c8f37e0a8668c5
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/TPH6_main_preprocessed.mat
  session2/TPH8_main_preprocessed.mat:
    sha256: b74079838ee6bc0040a02b4cf898c8fd7c7fc4d7ae12ad388fb93e7adee2687e
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/TPH8_main_preprocessed.mat
  session2/TPH9_main_preprocessed.mat:
    sha256: 0c484ab9b9f8ce70f87c9067fce2f85a4b545e04e058db660620bd84d12fb263
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/TPH9_main_preprocessed.mat
  session2/WT10_main_preprocessed.mat:
    sha256: 65bcd4fff4082c8b1af0cbbcdcce0f9f93412059056d006ae16e88e933fa8540
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/WT10_main_preprocessed.mat
  session2/WT1_main_preprocessed.mat:
    sha256: bbc3794356869c10d6e963d75ae6031ea06b43ec14555bcaf49b27a7df5e27ec
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/WT1_main_preprocessed.mat
  session2/WT6_main_preprocessed.mat:
    sha256: 1149657ba729fa49a5ee2355e1659d6a055e7ca8803d250a843daab59a0d4436
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/WT6_main_preprocessed.mat
  session2/WT7_main_preprocessed.mat:
    sha256: 97347b7ca2112b6205934686c051f760b4e2b2219bee1614890acdc33f6a3fd4
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/WT7_main_preprocessed.mat
  session2/WT8_main_preprocessed.mat:
    sha256: 74d32aada91c00e75ea4a4e8ef3a09ece94dbba3a8eed256ef584d0f70236869
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/WT8_main_preprocessed.mat
  session2/WT9_main_preprocessed.mat:
    sha256: afd6554fa5f13a790040c78dc08531867a38f046331957f82ab2e5cb61270656
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session2/WT9_main_preprocessed.mat
  session3/TPH10_main_preprocessed.mat:
    sha256: 8ab210e08497dcf238efb7271b6cc54de8abd2d2beef426ce9e0332b28d2d9b6
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/TPH10_main_preprocessed.mat
  session3/TPH11_main_preprocessed.mat:
    sha256: b182cd81bbbaaba8b0f652c41fec0d0d9ec588953082d6b5dd7995fe9ccfee90
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/TPH11_main_preprocessed.mat
  session3/TPH2_main_preprocessed.mat:
    sha256: d9a2b30bda40a15f90b4ca5b05783e22eb150cc53927925c267f35e23b7be20f
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/TPH2_main_preprocessed.mat
  session3/TPH4_main_preprocessed.mat:
    sha256: ca80b17cdfa59e4015d7ae22208759088c10066971b00b11fe2ebb8dda0dbca6
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/TPH4_main_preprocessed.mat
  session3/TPH5_main_preprocessed.mat:
    sha256: 716746285db144eb8803c885a7175c5d2fe18883da3f6c5cb5bbd033df30d92b
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/TPH5_main_preprocessed.mat
  session3/TPH6_main_preprocessed.mat:
    sha256: e174fde13065bb98ca19af2567439878f14fa2524f72c2cfebe7db17a4f8c584
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/TPH6_main_preprocessed.mat
  session3/TPH8_main_preprocessed.mat:
    sha256: aaa48b524a835a4b049ccc71322e74021ac8dfc76c6e2d66d77866159edb1248
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/TPH8_main_preprocessed.mat
  session3/TPH9_main_preprocessed.mat:
    sha256: 563de0af60105c85168ef0d48e94026094f9746094eb4bfe97b53a3d430927f0
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/TPH9_main_preprocessed.mat
  session3/WT10_main_preprocessed.mat:
    sha256: e043fe03120d3f5a98eca02da7d9dc1cabe6beb454a65be9573c28a75a5fc446
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/WT10_main_preprocessed.mat
  session3/WT1_main_preprocessed.mat:
    sha256: 28b3a162096dfa2b4580d58c3d75cddf036765081d06f2c25a4be41ff66316e8
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/WT1_main_preprocessed.mat
  session3/WT7_main_preprocessed.mat:
    sha256: db929de5b4e84d4c4b324dd6c1789408b8b683f0fa81c17529a402c67cfd4f1a
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/WT7_main_preprocessed.mat
  session3/WT8_main_preprocessed.mat:
    sha256: 17e23415c154a545697c3540cd2aa2a7353f4353860669f7fcf657ef2de17e69
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/WT8_main_preprocessed.mat
  session3/WT9_main_preprocessed.mat:
    sha256: 99f9ab99ae7ee17f457001ac35387058f88134bf6f83e692ddb027fce508697b
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session3/WT9_main_preprocessed.mat
  session4/TPH10_main_preprocessed.mat:
    sha256: d0d1dcc860bdd1c6f1dde7cee45e8010647c12d0402e3310d8d7f54964748dff
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/TPH10_main_preprocessed.mat
  session4/TPH11_main_preprocessed.mat:
    sha256: 49430efbe5ea5dff5eece5a28921a5af416bc8038e14f50ecf61289c05cc9468
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/TPH11_main_preprocessed.mat
  session4/TPH2_main_preprocessed.mat:
    sha256: 33b83caffdcd5889367a23841de014f903f528f9b277c8de44b024e712336cb2
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/TPH2_main_preprocessed.mat
  session4/TPH4_main_preprocessed.mat:
    sha256: a3f1e133767b6eaa518338dea0ecb6a851a4231cace19d91001bff41dab2f10e
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/TPH4_main_preprocessed.mat
  session4/TPH5_main_preprocessed.mat:
    sha256: 2187484be757046113d22822caa30a417cf61c8ba6d09ddc3df5c2103239d817
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/TPH5_main_preprocessed.mat
  session4/TPH6_main_preprocessed.mat:
    sha256: f2c75f64a7b2e200ef254550f910badceb5b4f8bca23277f97784384cecbff55
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/TPH6_main_preprocessed.mat
  session4/TPH8_main_preprocessed.mat:
    sha256: ecb0231118c847f6a8262dcadc12e89ecc69d282e33becc6b5627a021650a0fa
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/TPH8_main_preprocessed.mat
  session4/TPH9_main_preprocessed.mat:
    sha256: 6d24f65ae5264ab017bd4e22da7643e13c6a71346b4785859174f50f8f3ab3ef
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/TPH9_main_preprocessed.mat
  session4/WT10_main_preprocessed.mat:
    sha256: 32b350e0bb942e12cfdc15fb9bdd994bdeab86a11eb5ddb2f6df06460b9c28ec
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/WT10_main_preprocessed.mat
  session4/WT1_main_preprocessed.mat:
    sha256: 6bf667e2f55655f076886fbd6a26074f85a77f786f20989dc0f849bedb829865
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/WT1_main_preprocessed.mat
  session4/WT7_main_preprocessed.mat:
    sha256: b9606fa350ff7128f6cc1b61c971d22ce36c2fc4aa735a4c0aae22fb18591f9b
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/WT7_main_preprocessed.mat
  session4/WT8_main_preprocessed.mat:
    sha256: 0701e05bd6d4d0222cffc4c7bc397c0d7bca6f5142463be60c2a14af086d9737
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/WT8_main_preprocessed.mat
  session4/WT9_main_preprocessed.mat:
    sha256: 7b051da62481ce0a71c46f8bccd5c8e27fd6482f27bc2ebadbc1f0a5d2fa795c
    source: https://raw.githubusercontent.com/Taiyou/OptofMRI_5HT/1fd66291f5e08c1be48c6fec290b6bff1dde80b1/data/session4/WT9_main_preprocessed.mat
